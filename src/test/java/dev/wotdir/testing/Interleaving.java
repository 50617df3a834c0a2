package dev.wotdir.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Handler;
import io.vertx.core.Vertx;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Runs asynchronous code on one thread, in an order that a seed decides. A query is two steps, its execution and the
 * arrival of its answer, and any other step may come before each.
 */
public final class Interleaving {
    public final Random random;
    private final List<Runnable> steps = new ArrayList<>();
    private final Map<Long, Runnable> periodic = new TreeMap<>();
    private long timers;

    private Interleaving(long seed) {
        random = new Random(seed);
    }

    /** Runs a scenario once for each seed, and names the seed of a failure. */
    public static void forSeeds(int count, Consumer<Interleaving> scenario) {
        for (long seed = 0; seed < count; seed++) {
            try {
                scenario.accept(new Interleaving(seed));
            } catch (AssertionError | RuntimeException e) {
                throw new AssertionError("With the seed " + seed + ": " + e.getMessage(), e);
            }
        }
    }

    public <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    public void later(Runnable step) {
        steps.add(step);
    }

    public <T> Uni<T> query(Supplier<T> execution) {
        return Uni.createFrom()
                .emitter(emitter -> later(() -> {
                    T answer = execution.get();
                    later(() -> emitter.complete(answer));
                }));
    }

    /** Runs one of the steps that are waiting, if there is any. */
    public void step() {
        if (!steps.isEmpty()) {
            steps.remove(random.nextInt(steps.size())).run();
        }
    }

    /** Runs steps until none is left. */
    public void finish() {
        for (int count = 0; !steps.isEmpty(); count++) {
            assertThat(count).as("steps without an end").isLessThan(1_000_000);
            step();
        }
    }

    public int periodicTimers() {
        return periodic.size();
    }

    public void firePeriodicTimers() {
        List.copyOf(periodic.values()).forEach(Runnable::run);
    }

    /** A Vert.x whose tasks are steps, and whose timers fire only when the test says so. */
    public Vertx vertx() {
        Context context = fake(Context.class, (method, arguments) -> {
            later(() -> handle(arguments[0], null));
            return null;
        });
        return fake(Vertx.class, (method, arguments) -> switch (method) {
            case "getOrCreateContext" -> context;
            case "cancelTimer" -> periodic.remove((Long) arguments[0]) != null;
            case "setPeriodic" -> {
                long id = ++timers;
                periodic.put(id, () -> handle(arguments[1], id));
                yield id;
            }
            default -> throw new UnsupportedOperationException(method);
        });
    }

    @SuppressWarnings("unchecked")
    private static void handle(Object handler, Object event) {
        ((Handler<Object>) handler).handle(event);
    }

    private static <T> T fake(Class<T> type, BiFunction<String, Object[], Object> calls) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(),
                new Class<?>[] {type},
                (proxy, method, arguments) -> calls.apply(method.getName(), arguments)));
    }
}
