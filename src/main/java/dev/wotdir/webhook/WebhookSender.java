package dev.wotdir.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.bytes.Bytes;
import dev.wotdir.memory.Account;
import dev.wotdir.memory.MemoryBudget;
import dev.wotdir.memory.Share;
import dev.wotdir.outbound.Answer;
import dev.wotdir.outbound.Call;
import dev.wotdir.outbound.Outbound;
import dev.wotdir.runtime.Serving;
import dev.wotdir.store.log.ChangeLog;
import dev.wotdir.store.log.ChangeLog.Section;
import dev.wotdir.task.TaskClaim;
import dev.wotdir.task.TaskRunner;
import dev.wotdir.task.TaskSecrets;
import dev.wotdir.td.Timestamps;
import dev.wotdir.thing.Change;
import dev.wotdir.thing.Visibility;
import io.smallrye.mutiny.Uni;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/** Delivers the changes after each webhook's position. The position advances only after a successful delivery. */
@Singleton
record WebhookSender(ChangeLog log, Outbound outbound, TaskSecrets secrets, MemoryBudget memory) {
    /** The receiver's response is read only so that its connection can be reused. */
    private static final int MAX_ANSWER_BYTES = 1 << 20;

    /** Copies of a change during its delivery: the body, and those made on the way to the socket. */
    private static final int COPIES = 3;

    /** Kept small, since a slow receiver makes a webhook hold its batch for a long time. */
    private static final int BATCH_BYTES = 32 << 10;

    void start(@Observes Serving serving, TaskRunner runner) {
        runner.start(WebhookEntity.KIND, WebhookEntity.class, this::catchUp);
    }

    /** If there is no memory for a webhook, it backs off as it would after a failed delivery. */
    private Duration catchUp(WebhookEntity webhook, TaskClaim claim) {
        ObjectNode progress = webhook.progress();
        Visibility visibility = webhook.visibility();
        try (Account account = memory.openLongLived(Share.TRUSTED)) {
            for (long position = webhook.position(); ; ) {
                long after = position;
                Optional<Section> batch = claim.await(() ->
                        log.after(visibility, after).map(section -> section.map(read -> batchFor(webhook, read))));
                long oldest = batch.map(Section::after).orElseGet(() -> claim.await(log::oldestResumable));
                if (oldest > after) {
                    skipTrimmed(claim, progress, after, oldest);
                }
                if (batch.isEmpty()) {
                    return Duration.ZERO;
                }
                deliverAll(webhook, claim, batch.get(), progress, account);
                position = batch.get().upTo();
            }
        }
    }

    private static void skipTrimmed(TaskClaim claim, ObjectNode progress, long after, long upTo) {
        String message =
                "The events after " + after + " and up to " + upTo + " left the retention before they were delivered.";
        claim.saveProgress(OptionalLong.of(upTo), progress.put(WebhookEntity.MISSED, message), Optional.of(message));
    }

    /** Saves the position after each delivery, and at the end. */
    private void deliverAll(WebhookEntity webhook, TaskClaim claim, Section batch, JsonNode progress, Account account) {
        long reserved = batch.visible().stream().mapToLong(Change::size).sum();
        account.resize(reserved);
        long saved = batch.after();
        for (Change change : batch.visible()) {
            account.take((long) COPIES * change.size());
            claim.await(() -> deliver(webhook, claim, change, account));
            account.resize(reserved);
            saved = change.revision();
            claim.saveProgress(OptionalLong.of(saved), progress, Optional.empty());
        }
        if (saved < batch.upTo()) {
            claim.saveProgress(OptionalLong.of(batch.upTo()), progress, Optional.empty());
        }
    }

    /** The first of the changes that the webhook wants, up to {@link #BATCH_BYTES}. */
    private static Section batchFor(WebhookEntity webhook, Section read) {
        List<String> types = webhook.types();
        boolean diff = webhook.diff();
        List<Change> wanted = new ArrayList<>();
        int bytes = 0;
        for (Change change : read.visible()) {
            if (types.contains(change.kind().eventName())) {
                Change sent = change.withDataIf(diff);
                wanted.add(sent);
                bytes += sent.size();
                if (bytes >= BATCH_BYTES) {
                    return new Section(read.after(), change.revision(), wanted);
                }
            }
        }
        return new Section(read.after(), read.upTo(), wanted);
    }

    private Uni<Answer> deliver(WebhookEntity webhook, TaskClaim claim, Change change, Account account) {
        byte[] body = body(change);
        String id = webhook.id() + "_" + change.revision();
        long now = Instant.now().getEpochSecond();
        String signature = new SigningSecret(secrets.of(webhook)).sign(id, now, body);
        Map<String, String> headers = Map.ofEntries(
                Map.entry("Content-Type", "application/json"),
                Map.entry("Wotdir-Namespace", change.namespace().value()),
                Map.entry("webhook-id", id),
                Map.entry("webhook-timestamp", Long.toString(now)),
                Map.entry("webhook-signature", signature));
        Call call = Call.post(URI.create(webhook.url()), headers, body).withoutRedirects();
        return outbound.fetch(call, MAX_ANSWER_BYTES, account)
                .invoke(answer -> answer.retryAfter().ifPresent(claim::postpone))
                .map(answer -> answer.successful(call));
    }

    /** The change's data is JSON already, and is not parsed again. */
    private static byte[] body(Change change) {
        byte[] start = "{\"type\":\"%s\",\"timestamp\":\"%s\",\"revision\":%s,\"data\":"
                .formatted(change.kind().eventName(), Timestamps.format(change.at()), change.revision())
                .getBytes(UTF_8);
        return Bytes.join(start, change.data(), new byte[] {'}'});
    }
}
