package dev.wotdir.directory.batch;

import dev.wotdir.Refusal;
import dev.wotdir.directory.OrderedWriter;
import dev.wotdir.directory.WriteRequest;
import dev.wotdir.directory.Written;
import dev.wotdir.memory.Account;
import dev.wotdir.runtime.Offload;
import dev.wotdir.runtime.Unis;
import io.smallrye.mutiny.Uni;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One batch that is not atomic. It is parsed and written a part at a time, so that it needs memory for only one part,
 * and other writers get their turn in between.
 */
final class BatchRun {
    private static final int PART_OPERATIONS = 250;
    private static final int PART_CHARACTERS = 512 << 10;

    private final List<BatchOperation> operations;
    private final RequestParser parser;
    private final OrderedWriter writer;
    private final Account account;
    private final @Nullable BatchResult[] results;
    private int next;

    /** The memory that the operations, and the refusals so far, take. */
    private long kept;

    /** The requests of one part, with the index of each in the batch. */
    private record Part(List<WriteRequest> requests, List<Integer> indexes) {}

    BatchRun(List<BatchOperation> operations, RequestParser parser, OrderedWriter writer, Account account) {
        this.operations = operations;
        this.parser = parser;
        this.writer = writer;
        this.account = account;
        this.kept = account.held();
        this.results = new BatchResult[operations.size()];
    }

    /** The index after the part that begins at {@code start}. */
    static int endOfPart(List<BatchOperation> operations, int start) {
        int end = start;
        for (long size = 0; end < operations.size() && end - start < PART_OPERATIONS && size < PART_CHARACTERS; end++) {
            size += operations.get(end).document().length();
        }
        return end;
    }

    Uni<List<BatchResult>> run() {
        return Unis.repeatWhileTrue(this::writePart)
                .onFailure(Refusal.class)
                .recoverWithItem(this::giveUp)
                .map(done -> Stream.of(results).map(Objects::requireNonNull).toList());
    }

    /** Returns whether there are more. */
    private Uni<Boolean> writePart() {
        account.resize(kept);
        int end = endOfPart(operations, next);
        long size = operations.subList(next, end).stream()
                .mapToLong(operation -> operation.document().length())
                .sum();
        return Offload.of(size, () -> parse(end))
                .call(part -> writer.write(part.requests(), account, listener(part)))
                .map(written -> next < operations.size());
    }

    private Part parse(int end) {
        Part part = new Part(new ArrayList<>(), new ArrayList<>());
        for (; next < end; next++) {
            long before = account.held();
            try {
                part.requests().add(parser.parse(operations.get(next), next));
                part.indexes().add(next);
            } catch (Refusal refusal) {
                account.resize(before);
                if (Account.isRefusal(refusal) && !part.requests().isEmpty()) {
                    break; // it may fit once the earlier ones are written
                }
                fail(next, refusal);
            }
        }
        return part;
    }

    private OrderedWriter.Listener listener(Part part) {
        return new OrderedWriter.Listener() {
            @Override
            public void written(int index, Written written) {
                results[part.indexes().get(index)] = BatchResult.Done.of(written);
            }

            @Override
            public void failed(int index, Throwable failure) {
                fail(part.indexes().get(index), failure);
            }
        };
    }

    private void fail(int index, Throwable failure) {
        if (failure instanceof Refusal refusal) {
            results[index] = new BatchResult.Failed(refusal.at(index));
            kept += refusal.mistakes().stream()
                    .mapToLong(mistake -> 150
                            + 2L
                                    * (mistake.field().length()
                                            + mistake.description().length()))
                    .sum();
        } else {
            results[index] = new BatchResult.Failed(failure);
        }
    }

    /** The database or the memory is unavailable. What has been stored is still reported, and the rest is not tried. */
    private @Nullable Void giveUp(Refusal refusal) {
        if (Stream.of(results).noneMatch(BatchResult.Done.class::isInstance)) {
            throw refusal;
        }
        Refusal untried =
                Refusal.unavailable("This operation was not tried, since an earlier one could not be finished.");
        for (int index = 0; index < results.length; index++) {
            if (results[index] == null) {
                fail(index, index < next ? refusal : untried);
            }
        }
        return null;
    }
}
