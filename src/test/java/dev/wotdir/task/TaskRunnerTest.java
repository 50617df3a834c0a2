package dev.wotdir.task;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.runtime.RepeatingJobs;
import dev.wotdir.runtime.Shutdown;
import dev.wotdir.testing.Interleaving;
import io.smallrye.mutiny.Uni;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/**
 * Replicas that claim, extend, lose and release one task, in seeded orders. The task counts to a goal and saves its
 * position. While its work waits, the other steps run within that wait, so one thread is enough.
 */
class TaskRunnerTest {
    private static final int GOAL = 30;
    private static final int CLAIM_SECONDS = 10;

    @Test
    void aLongRunKeepsItsClaimSoNothingIsDoneTwice() {
        Interleaving.forSeeds(200, order -> {
            Scenario scenario = new Scenario(order, false);
            scenario.runToTheGoal();

            assertThat(scenario.done)
                    .isEqualTo(LongStream.rangeClosed(1, GOAL).boxed().toList());
            assertThat(scenario.longestRun).isGreaterThan(CLAIM_SECONDS);
            assertThat(scenario.mistakes).isEmpty();
        });
    }

    @Test
    void afterPausesFailuresAndShutdownsAnotherRunGoesOnFromTheSavedPosition() {
        List<Scenario> scenarios = new ArrayList<>();
        Interleaving.forSeeds(500, order -> {
            Scenario scenario = new Scenario(order, true);
            scenarios.add(scenario);
            scenario.runToTheGoal();

            assertThat(scenario.done.stream().distinct())
                    .isEqualTo(LongStream.rangeClosed(1, GOAL).boxed().toList());
            assertThat(scenario.mistakes).isEmpty();
        });
        assertThat(scenarios).as("runs that lost their claim").anyMatch(scenario -> scenario.done.size() > GOAL);
        assertThat(scenarios.stream().flatMap(scenario -> scenario.errors.stream()))
                .containsOnly("The peer is away.");
    }

    private static final class Counter extends TaskEntity {
        Counter(long position) {
            super("", Optional.empty(), Json.object(), position);
        }
    }

    private static final class Scenario {
        final Interleaving order;
        final boolean faults;
        final List<Replica> replicas = new ArrayList<>();
        final List<Long> done = new ArrayList<>();
        final List<String> errors = new ArrayList<>();

        /** Collected, since the runner would catch an assertion's failure. */
        final List<String> mistakes = new ArrayList<>();

        long now;
        long longestRun;

        // The task's row.
        UUID holder;
        long due;
        long position;

        Scenario(Interleaving order, boolean faults) {
            this.order = order;
            this.faults = faults;
        }

        void runToTheGoal() {
            replicas.add(new Replica());
            replicas.add(new Replica());
            while (position < GOAL) {
                assertThat(now).as("seconds without reaching the goal").isLessThan(100_000);
                passOneSecond();
                order.step();
            }
            order.finish();
            replicas.forEach(Replica::runJobs);
        }

        /** A paused replica, as in a long garbage collection, neither claims nor extends. */
        void passOneSecond() {
            now++;
            Replica chosen = order.pick(replicas);
            if (faults && order.random.nextInt(30) == 0) {
                chosen.pausedUntil = now + order.random.nextInt(3 * CLAIM_SECONDS);
            }
            if (faults && order.random.nextInt(100) == 0) {
                chosen.shutdown.begin(null);
                replicas.set(replicas.indexOf(chosen), new Replica());
            }
            replicas.stream()
                    .filter(replica -> replica.pausedUntil <= now)
                    .toList()
                    .forEach(Replica::runJobs);
        }

        /** A statement that the work waits for. Time passes before it runs, and before its answer arrives. */
        <T> Uni<T> slowly(Supplier<T> statement) {
            return Uni.createFrom().item(() -> {
                waitAWhile();
                T answer = statement.get();
                waitAWhile();
                return answer;
            });
        }

        void waitAWhile() {
            for (int seconds = order.random.nextInt(3); seconds > 0; seconds--) {
                passOneSecond();
                order.step();
            }
        }

        private final class Replica extends ClaimStore {
            final Shutdown shutdown = new Shutdown();
            final List<Supplier<Uni<?>>> jobs = new ArrayList<>();

            /** The claims that this replica has been told it has lost. */
            final Set<UUID> lost = new HashSet<>();

            final Set<UUID> released = new HashSet<>();

            UUID loading;
            long pausedUntil;

            Replica() {
                super(null);
                TaskStore tasks = new TaskStore(null) {
                    @Override
                    public <T extends TaskEntity> Uni<Optional<T>> find(Class<T> kind, String id) {
                        return slowly(() -> Optional.of(kind.cast(new Counter(position))))
                                .invoke(() -> loading = UUID.fromString(id));
                    }
                };
                RepeatingJobs repeating = new RepeatingJobs(null, shutdown) {
                    @Override
                    public void repeat(Duration pause, Supplier<Uni<?>> job) {
                        jobs.add(job);
                    }
                };
                new TaskRunner(tasks, this, repeating, shutdown, order::later)
                        .start("COUNTER", Counter.class, this::count);
            }

            void runJobs() {
                jobs.forEach(job -> job.get().await().indefinitely());
            }

            Duration count(Counter task, TaskClaim claim) {
                UUID own = loading;
                long began = now;
                for (long next = task.position() + 1; next <= GOAL; next++) {
                    long item = next;
                    claim.await(() -> {
                        require(!lost.contains(own) && !shutdown.hasBegun(), "a step began after the claim was lost");
                        done.add(item);
                        return slowly(() -> item);
                    });
                    if (faults && order.random.nextInt(20) == 0) {
                        throw Refusal.unavailable("The peer is away.");
                    }
                    claim.saveProgress(OptionalLong.of(item), Json.object(), Optional.empty());
                }
                longestRun = Math.max(longestRun, now - began);
                return Duration.ofDays(1);
            }

            void require(boolean holds, String mistake) {
                if (!holds) {
                    mistakes.add(mistake);
                }
            }

            /** The claim's holder stands in for the task's id too, so that a run can tell which claim it has. */
            @Override
            Uni<List<Claim>> claim(String kind, int max) {
                if (due > now) {
                    return Uni.createFrom().item(List.of());
                }
                holder = new UUID(now, order.random.nextLong());
                due = now + CLAIM_SECONDS;
                return Uni.createFrom().item(List.of(new Claim(holder, holder)));
            }

            @Override
            Uni<Boolean> extend(Claim claim) {
                require(!released.contains(claim.holder()), "a released claim was extended");
                return Uni.createFrom()
                        .item(ifHeld(claim, () -> due = now + CLAIM_SECONDS))
                        .invoke(held -> learn(claim, held));
            }

            @Override
            Uni<Boolean> saveProgress(Claim claim, OptionalLong reached, JsonNode progress, Optional<String> remark) {
                return slowly(() -> ifHeld(claim, () -> {
                            require(reached.orElseThrow() == position + 1, "the position went back or skipped");
                            position = reached.orElseThrow();
                        }))
                        .invoke(held -> learn(claim, held));
            }

            @Override
            Uni<Boolean> release(Claim claim, Duration pause, Duration min, Optional<String> error) {
                require(
                        error.isPresent() || position == GOAL || !claim.holder().equals(holder),
                        "a run that was cut short counted as complete");
                error.ifPresent(errors::add);
                released.add(claim.holder());
                return order.query(() -> ifHeld(claim, () -> {
                    holder = null;
                    due = now + (error.isPresent() ? 1 : pause.toSeconds());
                }));
            }

            boolean ifHeld(Claim claim, Runnable update) {
                boolean held = claim.holder().equals(holder);
                if (held) {
                    update.run();
                }
                return held;
            }

            void learn(Claim claim, boolean held) {
                if (!held) {
                    lost.add(claim.holder());
                }
            }
        }
    }
}
