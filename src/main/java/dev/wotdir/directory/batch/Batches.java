package dev.wotdir.directory.batch;

import dev.wotdir.Refusal;
import dev.wotdir.access.Caller;
import dev.wotdir.access.RateLimit;
import dev.wotdir.directory.AtomicWriter;
import dev.wotdir.directory.OrderedWriter;
import dev.wotdir.directory.WriteRequest;
import dev.wotdir.directory.WriteRules;
import dev.wotdir.memory.Account;
import dev.wotdir.memory.MemoryBudget;
import dev.wotdir.runtime.Offload;
import dev.wotdir.runtime.Unis;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import java.util.function.Supplier;

/** Runs batches of writes. Each operation follows the rules of the single request that it stands for. */
@Singleton
public class Batches {
    private final WriteRules rules;
    private final OrderedWriter orderedWriter;
    private final AtomicWriter atomicWriter;
    private final MemoryBudget memory;
    private final RateLimit rateLimit;
    private final LongAdder operationCount = new LongAdder();

    Batches(
            WriteRules rules,
            OrderedWriter orderedWriter,
            AtomicWriter atomicWriter,
            MemoryBudget memory,
            RateLimit rateLimit) {
        this.rules = rules;
        this.orderedWriter = orderedWriter;
        this.atomicWriter = atomicWriter;
        this.memory = memory;
        this.rateLimit = rateLimit;
    }

    /**
     * Runs a batch that a caller has sent, within its rate limit.
     *
     * @param atomic if set, the first refusal fails the whole batch, and nothing is stored
     * @param read is called only for a caller who may write
     */
    public Uni<List<BatchResult>> run(Caller caller, boolean atomic, Supplier<Uni<List<BatchOperation>>> read) {
        WriteRules.requireWriter(caller);
        return read.get().chain(operations -> {
            rateLimit.admitBatch(caller, operations.size());
            operationCount.add(operations.size());
            return atomic ? atomically(caller, operations) : inOrder(caller, operations);
        });
    }

    /** Like {@link #run}, for a body that is already a text. It is parsed on the calling thread. */
    public Uni<List<BatchResult>> run(Caller caller, boolean atomic, String body) {
        return run(caller, atomic, () -> {
            try (Account account = memory.open(caller.share())) {
                return Uni.createFrom().item(BatchParser.parse(new StringReader(body), account));
            }
        });
    }

    /** Runs operations one after another, whether or not the earlier ones are refused. It has no rate limit. */
    public Uni<List<BatchResult>> inOrder(Caller caller, List<BatchOperation> operations) {
        return holding(caller, operations, account -> {
            RequestParser requests = new RequestParser(rules, caller, account);
            return new BatchRun(operations, requests, orderedWriter, account).run();
        });
    }

    private Uni<List<BatchResult>> atomically(Caller caller, List<BatchOperation> operations) {
        return holding(caller, operations, account -> {
            RequestParser parser = new RequestParser(rules, caller, account);
            List<WriteRequest> requests = new ArrayList<>();
            Uni<Void> parsed = Unis.repeatWhileTrue(() -> Offload.of(Long.MAX_VALUE, () -> {
                int end = BatchRun.endOfPart(operations, requests.size());
                while (requests.size() < end) {
                    requests.add(parser.parse(operations.get(requests.size()), requests.size()));
                }
                return end < operations.size();
            }));
            // An operation before the one that cannot be parsed may have a refusal of its own.
            return parsed.onFailure(Refusal.class)
                    .recoverWithUni(refusal -> atomicWriter
                            .check(requests, account)
                            .replaceWith(Uni.createFrom().<Void>failure(refusal)))
                    .chain(() -> atomicWriter.write(requests, account))
                    .map(written -> written.stream()
                            .<BatchResult>map(BatchResult.Done::of)
                            .toList());
        });
    }

    private <T> Uni<T> holding(Caller caller, List<BatchOperation> operations, Function<Account, Uni<T>> work) {
        return memory.with(caller.share(), account -> {
            account.take(
                    operations.stream().mapToLong(BatchOperation::heapBytes).sum());
            return work.apply(account);
        });
    }

    /** The number of operations that callers have sent. */
    public long operations() {
        return operationCount.sum();
    }
}
