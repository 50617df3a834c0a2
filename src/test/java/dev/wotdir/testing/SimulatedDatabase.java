package dev.wotdir.testing;

import dev.wotdir.store.ReadBarrier;
import dev.wotdir.store.log.ChangeLog;
import dev.wotdir.store.log.Delta;
import dev.wotdir.store.log.DeltaReader;
import dev.wotdir.store.read.ThingReader;
import dev.wotdir.td.Registration;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Change;
import dev.wotdir.thing.Head;
import dev.wotdir.thing.NamespaceName;
import dev.wotdir.thing.StoredText;
import dev.wotdir.thing.Thing;
import dev.wotdir.thing.page.Chunk;
import dev.wotdir.thing.page.KeyList;
import io.smallrye.mutiny.Uni;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;

/** The tables of Things, the change log and the head, in memory. Its readers answer in the steps of an {@link Interleaving}. */
public final class SimulatedDatabase {
    private static final StoredText TEXT = new StoredText(new byte[10], 1);

    private final Interleaving order;
    private Map<ThingId, Thing> things = new HashMap<>();
    private Map<ThingId, Thing> backup = Map.of();
    private final List<Change> log = new ArrayList<>();
    private long revision;
    private long stamp;
    private UUID token = new UUID(0, 1);
    private Instant now = Instant.EPOCH;

    public SimulatedDatabase(Interleaving order) {
        this.order = order;
    }

    public Head head() {
        return new Head(revision, stamp, token, things.size(), now);
    }

    public Optional<Thing> live(ThingId id) {
        return Optional.ofNullable(things.get(id))
                .filter(thing -> thing.registration().expires().orElseThrow().isAfter(now));
    }

    /** Creates or replaces a Thing, which then lives for ten seconds. */
    public Thing put(ThingId id) {
        Optional<Thing> current = live(id);
        if (current.isEmpty() && things.containsKey(id)) {
            delete(id);
        }
        record(id, current.isPresent() ? Change.Kind.UPDATED : Change.Kind.CREATED);
        long key = current.map(Thing::key).orElse(revision);
        return store(new Thing(id, key, revision, stamp, NamespaceName.DEFAULT, Optional.empty(), TEXT, times()));
    }

    public Thing renew(Thing current) {
        return store(current.renewed(++stamp, times()));
    }

    public Thing delete(ThingId id) {
        record(id, Change.Kind.DELETED);
        return things.remove(id);
    }

    private Thing store(Thing thing) {
        things.put(thing.id(), thing);
        return thing;
    }

    private Registration times() {
        return new Registration(Instant.EPOCH, now, Optional.of(now.plusSeconds(10)));
    }

    private void record(ThingId id, Change.Kind kind) {
        log.add(new Change(
                ++revision,
                now,
                token,
                kind,
                id,
                NamespaceName.DEFAULT,
                Set.of(),
                new byte[0],
                new byte[0],
                Optional.empty()));
        stamp++;
        token = new UUID(1, revision);
    }

    public void passOneSecond() {
        now = now.plusSeconds(1);
    }

    public void trimLog() {
        log.subList(0, order.random.nextInt(log.size() + 1)).clear();
    }

    public void takeBackup() {
        backup = Map.copyOf(things);
    }

    /** Goes back to the backup. As in {@code mark_restored}, the counters jump ahead and the log is emptied. */
    public void restore() {
        things = new HashMap<>(backup);
        log.clear();
        revision += 1000;
        stamp += 1000;
        token = new UUID(2, revision);
    }

    public long oldestResumable() {
        return log.isEmpty() ? revision : log.get(0).revision() - 1;
    }

    public ReadBarrier barrier() {
        return new ReadBarrier(null, null, null, null) {
            @Override
            public Uni<Head> head() {
                return order.query(SimulatedDatabase.this::head);
            }
        };
    }

    public ChangeLog changeLog() {
        return new ChangeLog(null) {
            @Override
            public Uni<List<Change>> after(long from) {
                return order.query(() ->
                        changesAfter(from).limit(1 + order.random.nextInt(3)).toList());
            }

            @Override
            public Uni<Long> oldestResumable() {
                return order.query(SimulatedDatabase.this::oldestResumable);
            }
        };
    }

    private Stream<Change> changesAfter(long from) {
        return log.stream().filter(change -> change.revision() > from);
    }

    public ThingReader thingReader() {
        return new ThingReader(null, null) {
            @Override
            public Uni<Optional<Thing>> find(ThingId id) {
                return order.query(() -> live(id));
            }

            @Override
            public Uni<Chunk> read(KeyList keys, int from) {
                return order.query(() -> new Chunk(
                        keys.size(),
                        keys.slice(from, keys.size()).stream()
                                .flatMap(key -> liveThings().filter(thing -> thing.key() == key))
                                .toList()));
            }
        };
    }

    public Stream<Thing> liveThings() {
        return things.keySet().stream().flatMap(id -> live(id).stream()).sorted(Comparator.comparing(Thing::key));
    }

    public DeltaReader deltaReader() {
        return new DeltaReader(null, null) {
            @Override
            public Uni<Delta> after(long afterStamp, long afterRevision) {
                return order.query(() -> delta(afterStamp));
            }

            @Override
            public Uni<Optional<List<Delta.Removal>>> removals(Head from, Head to) {
                return to.revision() <= from.revision()
                        ? super.removals(from, to)
                        : order.query(() -> removed(from, to));
            }
        };
    }

    private Delta delta(long afterStamp) {
        List<Delta.Update> all = things.values().stream()
                .filter(thing -> thing.stamp() > afterStamp)
                .sorted(Comparator.comparing(Thing::stamp))
                .map(thing -> new Delta.Update(
                        thing.id(),
                        thing.key(),
                        thing.revision(),
                        thing.stamp(),
                        thing.namespace(),
                        thing.registration(),
                        Optional.empty()))
                .toList();
        int count = Math.min(all.size(), 1 + order.random.nextInt(3));
        return new Delta(head(), all.subList(0, count), count == all.size());
    }

    private Optional<List<Delta.Removal>> removed(Head from, Head to) {
        return changesAfter(from.revision())
                .findFirst()
                .filter(next -> next.follows().equals(from.token()))
                .map(next -> changesAfter(from.revision())
                        .filter(change -> change.kind() == Change.Kind.DELETED && change.revision() <= to.revision())
                        .map(change -> new Delta.Removal(change.thingId(), change.revision()))
                        .toList());
    }
}
