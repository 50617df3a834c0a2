package dev.wotdir.search;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import dev.wotdir.access.Caller;
import dev.wotdir.access.Scope;
import dev.wotdir.memory.MemoryBudget;
import dev.wotdir.runtime.Daemons;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** Runs a limited number of queries at a time, off the event loop. Each stops at its deadline or on cancellation. */
@Singleton
public class QueryPool {
    private static final int MAX_WAITING = 256;

    /** The memory of a parsed and planned query, for each character of its text. */
    public static final int BYTES_PER_CHARACTER = 100;

    private final Vertx vertx;
    private final Settings settings;
    private final MemoryBudget memory;
    private final ThreadPoolExecutor threads;

    QueryPool(Vertx vertx, Settings settings, MemoryBudget memory) {
        this.memory = memory;
        this.vertx = vertx;
        this.settings = settings;
        int size = 2 * Math.max(2, Runtime.getRuntime().availableProcessors());
        threads = new ThreadPoolExecutor(
                size, size, 1, TimeUnit.MINUTES, new ArrayBlockingQueue<>(MAX_WAITING), Daemons.named("wotdir-query"));
        threads.allowCoreThreadTimeOut(true);
    }

    /** Runs a query that writes its answer. */
    public Uni<QueryResult> answer(Caller caller, String query, BiConsumer<QueryBudget, QueryResult> work) {
        return run(caller, query, budget -> {
            QueryResult result =
                    new QueryResult(budget, settings.maxResultSize().asLongValue());
            work.accept(budget, result);
            return result;
        });
    }

    public static void requireShort(String query, Settings settings) {
        long maxLength = settings.maxQuerySize().asLongValue();
        if (query.length() > maxLength || query.getBytes(UTF_8).length > maxLength) {
            throw Refusal.tooLarge("A query may have at most " + maxLength + " bytes.");
        }
    }

    public <T> Uni<T> run(Caller caller, String query, Function<QueryBudget, T> work) {
        caller.require(Scope.READ);
        requireShort(query, settings);
        return run(caller, budget -> {
            budget.hold((long) BYTES_PER_CHARACTER * query.length());
            return work.apply(budget);
        });
    }

    /** Runs other blocking or memory-hungry work. The caller's scope must already have been checked. */
    public <T> Uni<T> run(Caller caller, Function<QueryBudget, T> work) {
        return Uni.createFrom().emitter(emitter -> {
            QueryBudget budget =
                    new QueryBudget(Runtime.getRuntime().maxMemory() / 4, memory.open(caller.share()), HeapAlarm.arm());
            AtomicBoolean begun = new AtomicBoolean();
            long millis = settings.searchTimeout().toMillis();
            long timer = vertx.setTimer(millis, deadline -> {
                Refusal tooSlow = Refusal.tooExpensive("The query was stopped after " + millis + " ms.");
                budget.stop(begun.get() ? tooSlow : busy());
            });
            Uni<T> result = Uni.createFrom().item(() -> runChecked(budget, work));
            Runnable task = () -> {
                begun.set(true);
                result.subscribe().with(emitter::complete, emitter::fail);
            };
            emitter.onTermination(() -> {
                vertx.cancelTimer(timer);
                budget.stop(Refusal.tooExpensive("The caller has left."));
                if (!begun.get()) {
                    threads.remove(task); // it references the request's text, whose memory has been released
                }
            });
            try {
                threads.execute(task);
            } catch (RejectedExecutionException full) {
                emitter.fail(busy());
            }
        });
    }

    /**
     * Libraries may wrap or swallow the budget's exception, so the budget is checked again at the end. The account is
     * closed here; whoever receives the result must charge for it.
     */
    private static <T> T runChecked(QueryBudget budget, Function<QueryBudget, T> work) {
        try {
            budget.check();
            T answer = work.apply(budget);
            budget.check();
            return answer;
        } catch (StackOverflowError e) {
            throw Refusal.tooExpensive("The query, or a regular expression in it, is nested too deeply.");
        } catch (OutOfMemoryError e) {
            throw QueryBudget.outOfMemory();
        } catch (RuntimeException e) {
            if (!(e instanceof Refusal)) {
                budget.check();
            }
            throw e;
        } finally {
            budget.account().close();
        }
    }

    private static Refusal busy() {
        return Refusal.unavailable("Too many queries are running.");
    }
}
