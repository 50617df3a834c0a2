package dev.wotdir.directory.feed;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wotdir.Refusal;
import dev.wotdir.access.Caller;
import dev.wotdir.directory.namespace.Visibilities;
import dev.wotdir.memory.MemoryBudget;
import dev.wotdir.td.ThingId;
import dev.wotdir.testing.Interleaving;
import dev.wotdir.testing.SimulatedDatabase;
import dev.wotdir.testing.TestSettings;
import dev.wotdir.thing.Change;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Writes, polls, and subscribers that join, read and leave, in seeded orders. */
class ChangeFeedTest {
    private static final EventFilter ALL =
            new EventFilter(EnumSet.allOf(Change.Kind.class), Optional.empty(), Optional.empty(), false);

    @Test
    void otherReplicasWritesReachEverySubscriberOnceAndInOrder() {
        Interleaving.forSeeds(500, order -> {
            Scenario scenario = new Scenario(order);
            scenario.run(scenario::write, order::firePeriodicTimers);
            order.firePeriodicTimers();
            order.finish();

            assertThat(scenario.subscribers).allMatch(subscriber -> subscriber.failure == null);
            scenario.assertDeliveredAndCleanedUp();
        });
    }

    @Test
    void thisReplicasWritesNeedNoPoll() {
        Interleaving.forSeeds(500, order -> {
            Scenario scenario = new Scenario(order);
            scenario.join(); // keeps the reader running
            order.finish();
            scenario.staying = 1;
            scenario.run(() -> {
                scenario.write();
                order.later(scenario.feed::wake);
            });

            assertThat(scenario.subscribers).allMatch(subscriber -> subscriber.failure == null);
            scenario.assertDeliveredAndCleanedUp();
        });
    }

    @Test
    void aTrimOrARestoreEndsAStreamRatherThanLeavingAGap() {
        Set<Refusal.Reason> reasons = EnumSet.noneOf(Refusal.Reason.class);
        Interleaving.forSeeds(500, order -> {
            Scenario scenario = new Scenario(order);
            Runnable loss = () -> order.pick(List.<Runnable>of(scenario.database::trimLog, scenario.database::restore))
                    .run();
            scenario.run(
                    scenario::write,
                    scenario::write,
                    scenario::write,
                    order::firePeriodicTimers,
                    order::firePeriodicTimers,
                    loss);
            order.firePeriodicTimers();
            order.finish();

            scenario.assertDeliveredAndCleanedUp();
            scenario.subscribers.stream()
                    .filter(subscriber -> subscriber.failure != null)
                    .forEach(subscriber -> reasons.add(((Refusal) subscriber.failure).reason()));
        });
        assertThat(reasons).containsExactlyInAnyOrder(Refusal.Reason.GONE, Refusal.Reason.INTERRUPTED);
    }

    private static final class Subscriber {
        Watch watch;
        long start;
        final List<Long> received = new ArrayList<>();
        Throwable failure;
        boolean left;
    }

    private static final class Scenario {
        final Interleaving order;
        final SimulatedDatabase database;
        final MemoryBudget memory = new MemoryBudget(1 << 30, Duration.ofMinutes(1));
        final ChangeFeed feed;
        final List<Subscriber> subscribers = new ArrayList<>();

        /** This many of the first subscribers never leave. */
        int staying;

        Scenario(Interleaving order) {
            this.order = order;
            database = new SimulatedDatabase(order);
            feed = new ChangeFeed(
                    new Visibilities(null),
                    database.changeLog(),
                    database.barrier(),
                    order.vertx(),
                    TestSettings.DEFAULTS,
                    memory);
        }

        void run(Runnable... events) {
            join();
            for (int i = 0; i < 300; i++) {
                int chance = order.random.nextInt(100);
                if (chance < 3) {
                    join();
                } else if (chance < 7) {
                    leave(order.pick(subscribers.subList(staying, subscribers.size())));
                } else if (chance < 25) {
                    order.pick(List.of(events)).run();
                } else {
                    order.step();
                }
            }
            order.finish();
        }

        void write() {
            database.put(new ThingId("urn:lamp"));
        }

        /** A subscriber starts from now, or resumes a few revisions back. */
        void join() {
            Subscriber subscriber = new Subscriber();
            subscribers.add(subscriber);
            long earlier = Math.max(0, database.head().revision() - order.random.nextInt(6));
            OptionalLong after = order.random.nextBoolean() ? OptionalLong.of(earlier) : OptionalLong.empty();
            feed.watch(Caller.anyone(), after, ALL)
                    .subscribe()
                    .with(
                            watch -> {
                                subscriber.watch = watch;
                                subscriber.start = after.orElse(watch.position());
                                pull(subscriber);
                            },
                            refused -> subscriber.failure = refused);
        }

        void pull(Subscriber subscriber) {
            subscriber
                    .watch
                    .next()
                    .subscribe()
                    .with(
                            batch -> {
                                batch.changes().forEach(change -> subscriber.received.add(change.revision()));
                                order.later(() -> pull(subscriber));
                            },
                            failure -> {
                                subscriber.failure = subscriber.left ? null : failure;
                                leave(subscriber);
                            });
        }

        void leave(Subscriber subscriber) {
            if (subscriber.watch != null) {
                subscriber.left = true;
                subscriber.watch.close();
            }
        }

        void assertDeliveredAndCleanedUp() {
            for (Subscriber subscriber : subscribers) {
                boolean ended = subscriber.left || subscriber.failure != null;
                long last = ended
                        ? subscriber.start + subscriber.received.size()
                        : database.head().revision();
                assertThat(subscriber.received)
                        .isEqualTo(LongStream.rangeClosed(subscriber.start + 1, last)
                                .boxed()
                                .toList());
            }
            subscribers.forEach(this::leave);
            order.finish();
            assertThat(feed.subscribers()).isZero();
            assertThat(order.periodicTimers()).isZero();
            assertThat(memory.used()).isZero();
        }
    }
}
