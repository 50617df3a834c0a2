package dev.wotdir.source.harvest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.outbound.Answer;
import dev.wotdir.outbound.Call;
import dev.wotdir.task.TaskClaim;
import dev.wotdir.td.ThingId;
import dev.wotdir.uri.Percent;
import dev.wotdir.uri.References;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** A source that is a directory. It is listed page by page, and then followed through its events if it has any. */
final class DirectorySource {
    private static final int PAGE = 200;

    /** Listing again now and then picks up a Thing whose id was taken here and has become free. */
    private static final Duration RELIST_INTERVAL = Duration.ofHours(1);

    /** A stream that ends sooner than this counts as failed. */
    private static final Duration MIN_STREAM_TIME = Duration.ofSeconds(1);

    private static final Pattern NAMESPACE = Pattern.compile("(?<=[?&])namespace=[^&#]*");

    private final TaskClaim claim;
    private final SourceClient client;
    private final AnswerReader reader;
    private final HarvestWriter writer;
    private final String name;
    private final String things;
    private final Optional<String> events;

    /** The parameter that narrows each request to one namespace of the other directory. */
    private final Optional<String> narrowing;

    /** Whether the listing contained documents that are not TDs. If so, no Thing is deleted for being absent. */
    private boolean hasOtherDocuments;

    /** Whether the last stream failed. One more is tried, with a new token, before the run ends. */
    private boolean streamFailed;

    /** {@code td} has come from the address {@code from}, which the source's own {@code url} has led to. */
    DirectorySource(
            TaskClaim claim,
            SourceClient client,
            AnswerReader reader,
            HarvestWriter writer,
            JsonNode td,
            URI from,
            String url) {
        this.narrowing =
                NAMESPACE.matcher(url).results().map(MatchResult::group).findFirst();
        this.claim = claim;
        this.client = client;
        this.reader = reader;
        this.writer = writer;
        UnaryOperator<String> absolute = href -> References.resolve(from.toString(), References.inThing(td, href))
                .replaceFirst("[{?].*", "");
        name = td.path("id").asText(Call.withoutQuery(from));
        things = absolute.apply(td.at("/properties/things/forms/0/href").asText("/things"));
        events = Json.strings(td.at("/events/thingCreated/forms/0/href")).stream()
                .map(absolute)
                .filter(href -> href.matches("(?i)https?:.*"))
                .map(href -> href.replaceFirst("/thing_created$", ""))
                .findFirst();
    }

    /** Returns the pause before the next run. */
    Duration synchronise(Duration interval, JsonNode progress) {
        Set<String> seen = new HashSet<>();
        Optional<String> revision = list(seen);
        writer.delete(writer.storedExcept(seen).stream().filter(this::isGone).toList());
        writer.succeeded(progress);
        if (events.isEmpty()) {
            return interval;
        }
        // Without a revision, a change between the listing and the stream is found only by the next listing.
        Instant end = Instant.now().plus(revision.isPresent() ? RELIST_INTERVAL : interval);
        do {
            revision = follow(narrowed(events.get()), revision, end, progress);
        } while (revision.isPresent() && Instant.now().isBefore(end));
        return Instant.now().isBefore(end) ? interval : Duration.ZERO;
    }

    /** Registers every Thing and adds its id to {@code seen}. Returns the listing's revision, if it has one. */
    Optional<String> list(Set<String> seen) {
        Answer first = client.get(narrowed(things + "?limit=" + PAGE), Map.of());
        client.forEachDocument(
                first, (page, text) -> register(text, seen).ifPresent(id -> reader.remember(seen, id)), writer::flush);
        return first.header("Wotdir-Revision");
    }

    private Optional<String> register(String text, Set<String> seen) {
        Supplier<ObjectNode> parse = () -> {
            ObjectNode td = reader.parseObject(text);
            hasOtherDocuments |= !AnswerReader.describesThing(td);
            return td;
        };
        return writer.register(parse, Optional.of(name), seen);
    }

    /**
     * Whether a Thing that the listing lacked is really gone, since paging by offset can skip one. A 400 also means
     * gone: Ditto uses other ids than those in its TDs, and refuses a TD's id as malformed.
     */
    boolean isGone(ThingId id) {
        if (hasOtherDocuments) {
            return false;
        }
        Answer answer = ask(id.value());
        return answer.status() == 400 || !register(answer);
    }

    private void refresh(String id) {
        if (!register(ask(id))) {
            writer.delete(List.of(new ThingId(id)));
        }
    }

    private Answer ask(String id) {
        return client.get(narrowed(things + "/" + Percent.encode(id)), Map.of());
    }

    private String narrowed(String url) {
        return narrowing
                .map(parameter -> url + (url.contains("?") ? "&" : "?") + parameter)
                .orElse(url);
    }

    /** False if the Thing is gone. */
    private boolean register(Answer thing) {
        if (!thing.isGone()) {
            reader.documents(client.successful(thing)).forEach(text -> register(text, Set.of()));
            writer.flush();
        }
        return !thing.isGone();
    }

    /**
     * Follows one event stream, until {@code end} at the latest. Returns the revision to resume from, if resuming is
     * worth trying; a wotdir source ends a stream when its token expires.
     */
    private Optional<String> follow(String url, Optional<String> revision, Instant end, JsonNode progress) {
        Map<String, String> headers = new HashMap<>(Map.of("Accept", "text/event-stream"));
        revision.ifPresent(id -> headers.put("Last-Event-ID", id));
        reader.forgetLatest();
        reader.remembered.resize(0);
        ChangedIds changed = new ChangedIds(reader.remembered);
        Instant lasting = Instant.now().plus(MIN_STREAM_TIME);
        AtomicBoolean endedWell = new AtomicBoolean();
        var stream = client.stream(url, headers, changed)
                .invoke(head -> endedWell.set(head.isSuccess() && Instant.now().isAfter(lasting)))
                .subscribe()
                .with(head -> changed.end(), broken -> changed.end());
        try {
            while (Instant.now().isBefore(end)) {
                Optional<Set<String>> ids = claim.await(() -> changed.next(Duration.ofSeconds(1)));
                if (ids.isEmpty()) {
                    boolean failedBefore = streamFailed;
                    streamFailed = !endedWell.get();
                    client.renewToken(url);
                    return revision.map(changed::lastIdOr).filter(any -> !(streamFailed && failedBefore));
                }
                if (!ids.get().isEmpty()) {
                    ids.get().forEach(this::refresh);
                    reader.remembered.give(
                            ids.get().stream().mapToLong(AnswerReader::sizeOf).sum());
                    writer.succeeded(progress);
                }
            }
            return Optional.empty();
        } finally {
            stream.cancel();
        }
    }
}
