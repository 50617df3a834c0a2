package dev.wotdir.directory.history;

import dev.wotdir.Refusal;
import dev.wotdir.access.Caller;
import dev.wotdir.bytes.Encodings;
import dev.wotdir.directory.DocumentParser;
import dev.wotdir.directory.namespace.Visibilities;
import dev.wotdir.store.history.HistoryReader;
import dev.wotdir.store.history.VersionReader;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Thing;
import dev.wotdir.thing.history.HistoryFilter;
import dev.wotdir.thing.history.HistoryPage;
import dev.wotdir.thing.history.HistoryPoint;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.LongConsumer;

/** Reads the history. A caller sees a version only if it may see the namespace that the Thing was in then. */
@Singleton
public class ThingHistory {
    public static final int DEFAULT_LIMIT = 100;
    private static final int MAX_LIMIT = 1000;

    private final Visibilities visibilities;
    private final DocumentParser parser;
    private final HistoryReader changes;
    private final VersionReader versions;

    ThingHistory(Visibilities visibilities, DocumentParser parser, HistoryReader changes, VersionReader versions) {
        this.visibilities = visibilities;
        this.parser = parser;
        this.changes = changes;
        this.versions = versions;
    }

    /**
     * The changes that pass a filter, newest first.
     *
     * @param before the {@link HistoryPage#next} of the previous page
     * @param limit at least 1. One above the maximum gives a shorter page.
     */
    public Uni<HistoryPage> list(Caller caller, HistoryFilter filter, OptionalLong before, long limit) {
        return visibilities.of(caller).chain(visibility -> {
            filter.id().ifPresent(parser::check);
            filter.author().flatMap(Encodings::unstorable).ifPresent(what -> {
                throw Refusal.invalid("The author contains " + what + ".");
            });
            return changes.list(visibility, filter, before.orElse(Long.MAX_VALUE), (int) Math.min(limit, MAX_LIMIT));
        });
    }

    /**
     * The Thing as it was served after its last change at or before a point. Empty if it did not exist then, and a
     * {@link Refusal} if that is no longer known.
     *
     * @param charge is told the size of the text, and may throw
     */
    public Uni<Optional<Thing>> find(Caller caller, ThingId id, HistoryPoint point, LongConsumer charge) {
        return visibilities.of(caller).chain(visibility -> versions.find(visibility, parser.check(id), point, charge));
    }

    /** Like {@link #find}, but a missing Thing is a {@link Refusal}. */
    public Uni<Thing> get(Caller caller, ThingId id, HistoryPoint point, LongConsumer charge) {
        return find(caller, id, point, charge)
                .map(found -> found.orElseThrow(() -> new Refusal(
                        Refusal.Reason.NOT_FOUND,
                        "No Thing had the id " + Refusal.quote(id.value()) + " at that point.")));
    }
}
