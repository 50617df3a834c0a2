package dev.wotdir.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.smallrye.mutiny.Uni;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BatcherTest {
    private final CompletableFuture<Void> firstMayEnd = new CompletableFuture<>();
    private final List<List<Integer>> batches = new ArrayList<>();
    private final Batcher<Integer, Integer> batcher = new Batcher<>(4, input -> 1, inputs -> {
        batches.add(inputs);
        return Uni.createFrom()
                .completionStage(firstMayEnd)
                .map(go -> inputs.stream().map(n -> 60 / n).toList());
    });

    private List<CompletableFuture<Integer>> submit(Integer... inputs) {
        return Stream.of(inputs)
                .map(input -> batcher.submit(input).subscribeAsCompletionStage())
                .toList();
    }

    @Test
    void thoseWhoWaitShareTheNextStatementUpToItsCapacity() {
        List<CompletableFuture<Integer>> answers = submit(1, 2, 3, 4, 5, 6);
        firstMayEnd.complete(null);

        assertThat(batches).containsExactly(List.of(1), List.of(2, 3, 4, 5), List.of(6));
        assertThat(answers).map(CompletableFuture::join).containsExactly(60, 30, 20, 15, 12, 10);
    }

    @Test
    void oneRefusedInputDoesNotFailItsNeighbours() {
        List<CompletableFuture<Integer>> answers = submit(1, 2, 0, 3, 4);
        firstMayEnd.complete(null);

        assertThat(answers)
                .map(answer -> answer.exceptionally(failure -> -1).join())
                .containsExactly(60, 30, -1, 20, 15);
    }
}
