package dev.wotdir.source;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import dev.wotdir.directory.Lease;
import dev.wotdir.outbound.Answer;
import dev.wotdir.outbound.Call;
import dev.wotdir.outbound.DidWeb;
import dev.wotdir.store.Task;
import dev.wotdir.td.Json;
import dev.wotdir.td.References;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** One visit to a source: it finds out what is there, takes the Things in, and drops those that have left. */
final class Visit {
    private static final int MOST_LINKS = 3;
    private static final int MAX_ADDRESSES = 10_000;

    /** A full read now and then restores a Thing that was changed or deleted here. */
    private static final Duration LONGEST_TRUST = Duration.ofHours(1);

    /** An answer that is no Thing Link, and its document unless it is a list. */
    private record Target(Answer answer, Optional<ObjectNode> single, boolean linked) {
        boolean is(String type) {
            return single.stream()
                    .flatMap(td -> Json.strings(td.path("@type")).stream())
                    .anyMatch(name -> name.equals(type)
                            || name.endsWith(":" + type)
                            || (name.contains("/wot/discovery") && name.endsWith("#" + type)));
        }
    }

    private final Task source;
    private final Lease lease;
    private final Remote remote;
    private final Answers answers;
    private final Intake intake;
    private final Set<String> seen = new HashSet<>();
    private final List<OtherDirectory> listedDirectories = new ArrayList<>();

    /** Whether something could not be read, which may be any of the Things that seem to have left. */
    private boolean incomplete;

    Visit(Lease lease, Remote remote, Answers answers, Intake intake) {
        this.source = lease.task();
        this.lease = lease;
        this.remote = remote;
        this.answers = answers;
        this.intake = intake;
    }

    /** Answers with the pause before the next visit. */
    Duration run() {
        Duration interval = Duration.ofMillis(
                (long) (1000 * source.settings().path("interval").asDouble()));
        if (DidWeb.isDid(source.url())) {
            List<String> addresses = new DidServices(remote, answers).of(source.url());
            if (addresses.size() == 1) {
                return visit(Locator.Found.at(addresses.get(0), Map.of(), remote), false, interval);
            }
            finish(takeEach(addresses, remote.home()));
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
        Target target = follow(found.answer());
        Answer answer = target.answer();
        if (answer.status() == 304) {
            intake.succeeded(source.progress());
        } else if (answer.isGone() && source.progress().path("single").asBoolean()) {
            // A Thing that says it is gone has left. A list that is missing is more likely a server that is down.
            finish(Json.object());
        } else if (target.is("ThingDirectory")) {
            return directory(target).keepInStep(interval, progress);
        } else if (Answers.isListOfAddresses(answer)) {
            finish(progress.setAll(takeEach(addressesIn(answer), answer.url())));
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

    /** The first page of a listing may stay as it is while the rest changes. */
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

    /** Follows Thing Links to what is none. */
    private Target follow(Answer first) {
        Answer answer = first;
        for (int links = 0; ; links++) {
            Optional<ObjectNode> single = Answers.text(answer).startsWith("{")
                    ? Optional.of(answers.parseObject(answers.documents(answer).get(0)))
                    : Optional.empty();
            Target target = new Target(answer, single, links > 0);
            if (!target.is("ThingLink")) {
                return target;
            }
            if (links > MOST_LINKS) {
                throw Refusal.invalid("The Thing Link leads through more than " + MOST_LINKS + " others.");
            }
            answer = remote.get(describedBy(single.orElseThrow(), answer.url()), Map.of());
        }
    }

    private static String describedBy(JsonNode link, URI from) {
        return link.path("links")
                .valueStream()
                .filter(each -> each.path("rel").asText().equalsIgnoreCase("describedby"))
                .map(each -> References.resolve(
                        from.toString(),
                        References.inThing(link, each.path("href").asText())))
                .findFirst()
                .orElseThrow(() -> Refusal.invalid("The Thing Link has no describedby link."));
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

    private List<String> addressesIn(Answer answer) {
        JsonNode list = answers.parse(answer.text());
        if (list.size() > MAX_ADDRESSES || !list.valueStream().allMatch(JsonNode::isTextual)) {
            throw Refusal.invalid(Call.withoutQuery(answer.url()) + " did not answer with a list of TDs, or of at most "
                    + MAX_ADDRESSES + " addresses.");
        }
        Set<String> addresses = new LinkedHashSet<>();
        list.forEach(each ->
                answers.remember(addresses, References.resolve(answer.url().toString(), each.textValue())));
        return List.copyOf(addresses);
    }

    /**
     * One that fails stops no other. A directory among them is listed, and its events are not followed. Answers with the
     * progress, which names those that have several Things: a 404 there is a failure, and elsewhere a Thing that has left.
     */
    private ObjectNode takeEach(List<String> addresses, URI listedAt) {
        Set<String> lists = new TreeSet<>(Json.strings(source.progress().path("lists")));
        lists.retainAll(Set.copyOf(addresses));
        for (String address : addresses) {
            try {
                Target target = follow(getListed(address, listedAt));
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

    /** node-wot lists each Thing under every address of its machine, and not under the one that it was asked at. */
    private Answer getListed(String address, URI listedAt) {
        try {
            return remote.get(address, Map.of());
        } catch (Refusal refusal) {
            if (refusal.reason() != Refusal.Reason.FORBIDDEN
                    || Call.readableUrl(address).getPort() != listedAt.getPort()) {
                throw refusal;
            }
            Answer here = remote.get(
                    References.resolve(listedAt.toString(), address.replaceFirst("^[^/]*//[^/]*/*", "/")), Map.of());
            if (!here.isSuccess()) {
                throw refusal;
            }
            return here;
        }
    }

    /** {@code idSource} is the address that the id of a TD without one is made from. */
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
