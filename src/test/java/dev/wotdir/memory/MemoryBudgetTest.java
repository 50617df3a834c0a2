package dev.wotdir.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.wotdir.Refusal;
import dev.wotdir.testing.Concurrently;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class MemoryBudgetTest {
    private static final long MEGABYTE = 1 << 20;

    private final MemoryBudget budget = new MemoryBudget(64 * MEGABYTE, Duration.ofMinutes(1));

    private static void assertRefused(Account account, long bytes, Refusal.Reason reason) {
        long before = account.held();
        assertThatThrownBy(() -> account.take(bytes))
                .isInstanceOfSatisfying(
                        Refusal.class, refusal -> assertThat(refusal.reason()).isEqualTo(reason));
        assertThat(account.held()).isEqualTo(before);
    }

    @Test
    void largeAndLastingHoldersLeaveRoomForSmallRequests() {
        budget.open(Share.TRUSTED).take(49 * MEGABYTE);

        assertRefused(budget.open(Share.TRUSTED), MEGABYTE, Refusal.Reason.UNAVAILABLE);
        assertRefused(budget.openLongLived(Share.TRUSTED), 100, Refusal.Reason.UNAVAILABLE);
        assertRefused(budget.open(Share.ANONYMOUS), 100, Refusal.Reason.UNAVAILABLE);
        assertThat(budget.open(Share.TRUSTED).tryResize(100_000)).isTrue();
        assertThat(budget.open(Share.CONNECTIONS).tryResize(100_000)).isTrue();
    }

    @Test
    void whatCouldNeverFitIsNotWorthTryingAgain() {
        assertRefused(budget.open(Share.TRUSTED), 50 * MEGABYTE, Refusal.Reason.TOO_EXPENSIVE);
        assertRefused(budget.open(Share.ANONYMOUS), 8 * MEGABYTE, Refusal.Reason.TOO_EXPENSIVE);
    }

    @Test
    void concurrentHoldersNeverPassTheLimitAndGiveAllBack() {
        Concurrently.run(4, seed -> {
            Random random = new Random(seed);
            for (int i = 0; i < 5000; i++) {
                try (Account account = budget.open(List.of(Share.values()).get(random.nextInt(3)))) {
                    account.tryResize(random.nextInt(30 << 20));
                    account.give(random.nextInt(1 << 20));
                    assertThat(budget.used()).isLessThanOrEqualTo(budget.limit());
                }
            }
        });

        assertThat(budget.used()).isZero();
        assertThat(budget.refusals()).isPositive();
    }

    @Test
    void aRefusedStrangerHasOnlyStalledStrangersDropped() {
        List<Share> dropped = new ArrayList<>();
        Account stranger = budget.open(Share.ANONYMOUS);
        stranger.take(7 * MEGABYTE);
        budget.open(Share.TRUSTED).waitForClient(() -> dropped.add(Share.TRUSTED));
        stranger.waitForClient(() -> dropped.add(Share.ANONYMOUS));

        await().until(() -> {
            assertRefused(budget.open(Share.ANONYMOUS), MEGABYTE, Refusal.Reason.UNAVAILABLE);
            budget.dropStalledClients();
            return !dropped.isEmpty();
        });

        assertThat(dropped).containsExactly(Share.ANONYMOUS);
    }
}
