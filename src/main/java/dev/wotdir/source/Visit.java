package dev.wotdir.source;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import dev.wotdir.directory.Lease;
import dev.wotdir.outbound.Answer;
import dev.wotdir.outbound.DidWeb;
import dev.wotdir.store.Task;
import dev.wotdir.td.Json;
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

/** One harvest of a source: it finds out what kind it is, registers its Things, and deletes those that are gone. */
final class Visit {
    /** An unconditional request now and then restores a Thing that was changed or deleted here. */
    private static final Duration LONGEST_TRUST = Duration.ofHours(1);

    private final Task source;
    private final Lease lease;
    private final Remote remote;
    private final Answers answers;
    private final Intake intake;
    private final Set<String> seen = new HashSet<>();
    private final List<OtherDirectory> listedDirectories = new ArrayList<>();

    /** Whether something could not be read. If so, no Thing is deleted for being absent. */
    private boolean incomplete;

    Visit(Lease lease, Remote remote, Answers answers, Intake intake) {
        this.source = lease.task();
        this.lease = lease;
        this.remote = remote;
        this.answers = answers;
        this.intake = intake;
    }

    /** Returns the pause before the next run. */
    Duration run() {
        Duration interval = Duration.ofMillis(
                (long) (1000 * source.settings().path("interval").asDouble()));
        if (DidWeb.isDid(source.url())) {
            List<String> addresses = new DidServices(remote, answers).of(source.url());
            if (addresses.size() == 1) {
                return visit(Locator.Found.at(addresses.get(0), Map.of(), remote), false, interval);
            }
            finish(takeEach(new AddressList(addresses, remote.home())));
            return interval;
        }
        JsonNode known = source.progress();
        return visit(
                known.has("address")
                        ? Locator.Found.at(known.path("address").asText(), conditions(known), remote)
                        : Locator.find(source.url(), remote),
                true,
                interval);
    }

    private Duration visit(Locator.Found found, boolean conditional, Duration interval) {
        ObjectNode progress = Json.object().put("address", found.address());
        Target target = Target.of(found.answer(), remote, answers);
        Answer answer = target.answer();
        if (answer.status() == 304) {
            intake.succeeded(source.progress());
        } else if (answer.isGone() && source.progress().path("single").asBoolean()) {
            // A 404 for a single Thing means that it is gone. For a list, it more likely means an outage.
            finish(Json.object());
        } else if (target.is("ThingDirectory")) {
            return directory(target).keepInStep(interval, progress);
        } else if (Answers.isListOfAddresses(answer)) {
            finish(progress.setAll(takeEach(AddressList.in(answer, answers))));
        } else {
            takeAll(target, source.settings().path(Browsing.ID_SOURCE).asText(source.url()));
            incomplete |= target.single().isPresent() && !intake.tookAll();
            if (conditional
                    && !target.linked()
                    && answer.nextPage().isEmpty()
                    && intake.tookAll()
                    && !isPaged(answer)) {
                noteValidators(answer, progress);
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
            intake.allBut(seen).stream()
                    .filter(id -> listedDirectories.stream().allMatch(directory -> directory.hasLost(id)))
                    .forEach(intake::drop);
        }
        intake.succeeded(progress);
    }

    private static void noteValidators(Answer answer, ObjectNode progress) {
        ObjectNode conditions =
                progress.put("read", Instant.now().getEpochSecond()).putObject("conditions");
        answer.header("ETag").ifPresent(tag -> conditions.put("If-None-Match", tag));
        answer.header("Last-Modified").ifPresent(time -> conditions.put("If-Modified-Since", time));
    }

    private static Map<String, String> conditions(JsonNode progress) {
        Map<String, String> conditions = new HashMap<>();
        if (Instant.ofEpochSecond(progress.path("read").asLong())
                .plus(LONGEST_TRUST)
                .isAfter(Instant.now())) {
            progress.path("conditions").forEachEntry((name, value) -> conditions.put(name, value.asText()));
        }
        return conditions;
    }

    private OtherDirectory directory(Target target) {
        return new OtherDirectory(
                lease,
                remote,
                answers,
                intake,
                target.single().orElseThrow(),
                target.answer().url());
    }

    /**
     * Harvests each address; one failure does not stop the others, and directories are listed but not followed. Returns
     * the progress, which names the addresses that are lists: only for those does a 404 count as a failure.
     */
    private ObjectNode takeEach(AddressList list) {
        Set<String> lists = new TreeSet<>(Json.strings(source.progress().path("lists")));
        lists.retainAll(Set.copyOf(list.addresses()));
        for (String address : list.addresses()) {
            try {
                Target target = Target.of(list.get(address, remote), remote, answers);
                if (target.answer().isGone() && !lists.contains(address)) {
                    continue;
                }
                remote.successful(target.answer());
                if (target.is("ThingDirectory")) {
                    lists.add(address);
                    OtherDirectory directory = directory(target);
                    directory.list(seen);
                    listedDirectories.add(directory);
                } else {
                    if (target.single().isEmpty()) {
                        lists.add(address);
                    }
                    takeAll(target, target.answer().url().toString());
                }
            } catch (Refusal refusal) {
                intake.note("A listed address was not read: ", refusal);
                incomplete = true;
            }
        }
        ObjectNode progress = Json.object();
        lists.forEach(progress.putArray("lists")::add);
        return progress;
    }

    /** {@code idSource} is used to derive an id for a TD that has none. */
    private void takeAll(Target target, String idSource) {
        boolean single = target.single().isPresent();
        remote.forEachDocument(
                target.answer(),
                (page, text) -> intake.take(
                                () -> HarvestedTd.of(answers.parseObject(text), page, idSource, single, seen),
                                Optional.empty(),
                                seen)
                        .ifPresentOrElse(id -> answers.remember(seen, id), () -> incomplete = true));
    }
}
