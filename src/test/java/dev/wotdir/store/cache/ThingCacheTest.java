package dev.wotdir.store.cache;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wotdir.runtime.Serving;
import dev.wotdir.store.write.Write;
import dev.wotdir.td.ThingId;
import dev.wotdir.testing.Interleaving;
import dev.wotdir.testing.SimulatedDatabase;
import dev.wotdir.testing.TestSettings;
import dev.wotdir.thing.NamespaceName;
import dev.wotdir.thing.Thing;
import dev.wotdir.thing.Visibility;
import dev.wotdir.thing.page.Chunk;
import dev.wotdir.thing.page.KeyList;
import dev.wotdir.thing.page.PageKeys;
import jakarta.ws.rs.DELETE;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Reads, catch-ups, this replica's writes, other replicas' writes, expiries and restores, in seeded orders. */
class ThingCacheTest {
    private static final List<ThingId> IDS =
            Stream.of("urn:a", "urn:b", "urn:c").map(ThingId::new).toList();

    @Test
    void aReadReturnsAStateThatTheThingHadDuringTheRead() {
        Interleaving.forSeeds(1000, order -> new Scenario(order).run());
    }

    @Test
    void anUnchangedThingIsServedFromMemory() {
        Interleaving.forSeeds(1, order -> {
            Scenario scenario = new Scenario(order);
            Thing thing = scenario.database.put(IDS.get(0));
            scenario.cache.start(new Serving());
            order.finish();
            scenario.find(thing.id());
            order.finish();
            assertThat(scenario.cache.peek(Visibility.ALL, thing.id())).contains(thing);

            Thing renewed = scenario.database.renew(thing);
            scenario.cache.start(new Serving());
            order.finish();
            assertThat(scenario.cache.peek(Visibility.ALL, thing.id())).contains(renewed);
        });
    }

    /** {@code allowed} has every state that the Thing has had since the read began. */
    private record Read(ThingId id, Set<Optional<Thing>> allowed, CompletableFuture<Optional<Thing>> answer) {}

    private static final class Scenario {
        final Interleaving order;
        final SimulatedDatabase database;
        final ThingCache cache;
        final List<Read> reads = new ArrayList<>();

        Scenario(Interleaving order) {
            this.order = order;
            database = new SimulatedDatabase(order);
            cache = new ThingCache(
                    database.thingReader(), database.barrier(), database.deltaReader(), TestSettings.DEFAULTS);
        }

        void run() {
            cache.start(new Serving());
            for (int i = 0; i < 400; i++) {
                act(order.random.nextInt(100), order.pick(IDS));
                reads.stream()
                        .filter(read -> !read.answer().isDone())
                        .forEach(read -> read.allowed().add(database.live(read.id())));
            }
            order.finish();

            assertThat(reads).isNotEmpty();
            reads.forEach(read -> assertThat(read.answer().getNow(null)).isIn(read.allowed()));
        }

        void act(int chance, ThingId id) {
            if (chance < 12) {
                find(id);
            } else if (chance < 15) {
                list();
            } else if (chance < 27) {
                write(id);
            } else if (chance < 30) {
                database.passOneSecond();
            } else if (chance < 31) {
                order.pick(List.<Runnable>of(database::trimLog, database::takeBackup, database::restore))
                        .run();
            } else {
                order.step();
            }
        }

        void find(ThingId id) {
            expect(id, cache.find(Visibility.ALL, id).subscribeAsCompletionStage());
        }

        void expect(ThingId id, CompletableFuture<Optional<Thing>> answer) {
            reads.add(new Read(id, new HashSet<>(Set.of(database.live(id))), answer));
        }

        /** The keys arrive some steps after they were read. A Thing that has lost its key since then is left out. */
        void list() {
            List<Thing> listed = database.liveThings().toList();
            ByteBuffer keys = ByteBuffer.allocate(Long.BYTES * listed.size());
            listed.forEach(thing -> keys.putLong(thing.key()));
            PageKeys page = new PageKeys(
                    new KeyList(keys.array()), false, Optional.empty(), database.head(), "", "", OptionalLong.empty());
            CompletableFuture<Chunk> chunk = order.query(() -> page)
                    .chain(found -> cache.read(Visibility.ALL, found, 0))
                    .subscribeAsCompletionStage();
            for (Thing thing : listed) {
                expect(
                        thing.id(),
                        chunk.thenApply(read -> read.things().stream()
                                .filter(each -> each.key() == thing.key())
                                .findFirst()
                                .or(() -> database.live(thing.id())
                                        .filter(successor -> successor.key() != thing.key()))));
            }
        }

        /** Half of the writes are this replica's own, which the cache is told of some steps after their commit. */
        void write(ThingId id) {
            Optional<Thing> current = database.live(id);
            Write.Action action = current.isEmpty()
                    ? Write.Action.CREATE
                    : order.pick(List.of(Write.Action.REPLACE, Write.Action.RENEW, Write.Action.DELETE));
            Thing result = switch (action) {
                case RENEW -> database.renew(current.orElseThrow());
                case DELETE -> database.delete(id);
                default -> database.put(id);
            };
            if (order.random.nextBoolean()) {
                Write write = new Write(
                        action,
                        id,
                        current,
                        Optional.empty(),
                        Optional.empty(),
                        NamespaceName.DEFAULT,
                        Optional.empty());
                order.later(() -> cache.written(write, result));
            }
        }
    }
}
