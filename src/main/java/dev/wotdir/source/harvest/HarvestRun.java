package dev.wotdir.source.harvest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.outbound.Answer;
import dev.wotdir.outbound.DidWeb;
import dev.wotdir.source.SourceEntity;
import dev.wotdir.task.TaskClaim;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;

/** One harvest of a source: it finds out what kind it is, registers its Things, and deletes those that are gone. */
final class HarvestRun {
    /** An unconditional request now and then restores a Thing that was changed or deleted here. */
    private static final Duration FULL_READ_INTERVAL = Duration.ofHours(1);

    private final SourceEntity source;
    private final TaskClaim claim;
    private final SourceClient client;
    private final AnswerReader reader;
    private final HarvestWriter writer;
    private final Set<String> seen = new HashSet<>();
    private final List<DirectorySource> listedDirectories = new ArrayList<>();

    /** Whether something could not be read. If so, no Thing is deleted for being absent. */
    private boolean incomplete;

    HarvestRun(SourceEntity source, TaskClaim claim, SourceClient client, AnswerReader reader, HarvestWriter writer) {
        this.source = source;
        this.claim = claim;
        this.client = client;
        this.reader = reader;
        this.writer = writer;
    }

    /** Returns the pause before the next run. */
    Duration run() {
        Duration interval = source.interval();
        if (DidWeb.isDid(source.url())) {
            List<String> addresses = new DidServices(client, reader).of(source.url());
            if (addresses.size() == 1) {
                return harvest(SourceLocator.Found.at(addresses.get(0), Map.of(), client), false, interval);
            }
            finish(harvestEach(new AddressList(addresses, client.home())));
            return interval;
        }
        JsonNode known = source.progress();
        return harvest(
                known.has("address")
                        ? SourceLocator.Found.at(known.path("address").asText(), conditions(known), client)
                        : SourceLocator.find(source.url(), client),
                true,
                interval);
    }

    private Duration harvest(SourceLocator.Found found, boolean conditional, Duration interval) {
        ObjectNode progress = Json.object().put("address", found.address());
        FetchedDocument target = FetchedDocument.of(found.answer(), client, reader);
        Answer answer = target.answer();
        if (answer.status() == 304) {
            writer.succeeded(source.progress());
        } else if (answer.isGone() && source.progress().path("single").asBoolean()) {
            // A 404 for a single Thing means that it is gone. For a list, it more likely means an outage.
            finish(Json.object());
        } else if (target.is("ThingDirectory")) {
            return directory(target).synchronise(interval, progress);
        } else if (AnswerReader.isListOfAddresses(answer)) {
            finish(progress.setAll(harvestEach(AddressList.in(answer, reader))));
        } else {
            registerAll(target, source.idSource());
            incomplete |= target.single().isPresent() && !writer.acceptedAll();
            if (conditional
                    && !target.linked()
                    && answer.nextPage().isEmpty()
                    && writer.acceptedAll()
                    && !isPaged(answer)) {
                storeValidators(answer, progress);
            }
            finish(progress.put("single", target.single().isPresent()));
        }
        return interval;
    }

    /** The first page of a listing can be unchanged while later pages change, so its ETag proves nothing. */
    private static boolean isPaged(Answer answer) {
        return answer.url().toString().matches(".*[?&]limit=.*");
    }

    private void finish(JsonNode progress) {
        if (!incomplete) {
            writer.delete(writer.storedExcept(seen).stream()
                    .filter(id -> listedDirectories.stream().allMatch(directory -> directory.isGone(id)))
                    .toList());
        }
        writer.succeeded(progress);
    }

    private static void storeValidators(Answer answer, ObjectNode progress) {
        ObjectNode conditions =
                progress.put("read", Instant.now().getEpochSecond()).putObject("conditions");
        answer.header("ETag").ifPresent(tag -> conditions.put("If-None-Match", tag));
        answer.header("Last-Modified").ifPresent(time -> conditions.put("If-Modified-Since", time));
    }

    private static Map<String, String> conditions(JsonNode progress) {
        Map<String, String> conditions = new HashMap<>();
        Instant read = Instant.ofEpochSecond(progress.path("read").asLong());
        if (read.plus(FULL_READ_INTERVAL).isAfter(Instant.now())) {
            progress.path("conditions").forEachEntry((name, value) -> conditions.put(name, value.asText()));
        }
        return conditions;
    }

    private DirectorySource directory(FetchedDocument target) {
        JsonNode td = target.single().orElseThrow();
        return new DirectorySource(
                claim, client, reader, writer, td, target.answer().url(), source.url());
    }

    /**
     * Harvests each address; one failure does not stop the others, and directories are listed but not followed. Returns
     * the progress, which names the addresses that are lists: only for those does a 404 count as a failure.
     */
    private ObjectNode harvestEach(AddressList list) {
        Set<String> lists = new TreeSet<>(Json.strings(source.progress().path("lists")));
        lists.retainAll(Set.copyOf(list.addresses()));
        for (String address : list.addresses()) {
            try {
                FetchedDocument target = FetchedDocument.of(list.get(address, client), client, reader);
                if (target.answer().isGone() && !lists.contains(address)) {
                    continue;
                }
                client.successful(target.answer());
                if (target.is("ThingDirectory")) {
                    lists.add(address);
                    DirectorySource directory = directory(target);
                    directory.list(seen);
                    listedDirectories.add(directory);
                } else {
                    if (target.single().isEmpty()) {
                        lists.add(address);
                    }
                    registerAll(target, target.answer().url().toString());
                }
            } catch (Refusal refusal) {
                writer.recordRefusal("A listed address was not read: ", refusal);
                incomplete = true;
            }
        }
        ObjectNode progress = Json.object();
        lists.forEach(progress.putArray("lists")::add);
        return progress;
    }

    /** {@code idSource} is used to derive an id for a TD that has none. */
    private void registerAll(FetchedDocument target, String idSource) {
        boolean single = target.single().isPresent();
        client.forEachDocument(
                target.answer(),
                (page, text) -> {
                    Supplier<ObjectNode> td =
                            () -> HarvestedTd.of(reader.parseObject(text), page, idSource, single, seen);
                    var registered = writer.register(td, Optional.empty(), seen);
                    registered.ifPresentOrElse(id -> reader.remember(seen, id), () -> incomplete = true);
                },
                writer::flush);
    }
}
