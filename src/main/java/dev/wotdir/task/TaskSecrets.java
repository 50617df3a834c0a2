package dev.wotdir.task;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import dev.wotdir.runtime.RepeatingJobs;
import dev.wotdir.runtime.Serving;
import dev.wotdir.runtime.Unis;
import io.smallrye.mutiny.Uni;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * Keeps the secret in a task's settings: a webhook's signing key, or a source's credentials. With
 * {@code WOTDIR_SECRET_KEY} it is encrypted, and can be decrypted only for the task's URL.
 */
@Singleton
public class TaskSecrets {
    private static final String PLAIN = "secret";

    /** A separate member, so that a release without encryption fails instead of signing with the ciphertext. */
    private static final String ENCRYPTED = "encryptedSecret";

    /** A restore, or a replica without the key, may store a plain secret at any time. */
    private static final Duration ENCRYPT_PAUSE = Duration.ofMinutes(1);

    private final TaskStore store;
    private final Optional<SecretCipher> current;
    private final Optional<SecretCipher> previous;

    TaskSecrets(Settings settings, TaskStore store) {
        this.store = store;
        this.current = settings.secretKey().map(SecretCipher::new);
        this.previous = settings.previousSecretKey().map(SecretCipher::new);
    }

    void start(@Observes Serving serving, RepeatingJobs jobs) {
        if (current.isPresent() || previous.isPresent()) {
            jobs.schedule(Duration.ZERO, ENCRYPT_PAUSE, () -> reencryptAll().replaceWith(false));
        }
    }

    /** A copy of a task's settings with this secret. */
    public ObjectNode with(JsonNode settings, String secret, String url) {
        ObjectNode copy = settings.<ObjectNode>deepCopy().remove(List.of(PLAIN, ENCRYPTED));
        return current.isPresent() ? copy.put(ENCRYPTED, current.get().encrypt(secret, url)) : copy.put(PLAIN, secret);
    }

    /** Throws a {@link Refusal} if this replica cannot decrypt it. */
    public String of(TaskEntity task) {
        String cause = current.isPresent()
                ? "Its secret was encrypted with another WOTDIR_SECRET_KEY; give that one as WOTDIR_PREVIOUS_SECRET_KEY."
                : "Its secret is encrypted, and WOTDIR_SECRET_KEY is not set.";
        return read(task).orElseThrow(() -> Refusal.invalid(cause));
    }

    private Optional<String> read(TaskEntity task) {
        ObjectNode settings = task.settings();
        String encrypted = settings.path(ENCRYPTED).asText();
        return Optional.ofNullable(settings.path(PLAIN).textValue())
                .or(() -> current.flatMap(cipher -> cipher.decrypt(encrypted, task.url())))
                .or(() -> previous.flatMap(cipher -> cipher.decrypt(encrypted, task.url())));
    }

    /** Encrypts each readable secret with the current key, or stores it in plain text if there is none. */
    private Uni<Void> reencryptAll() {
        return store.list(TaskEntity.class, Optional.empty()).chain(tasks -> Unis.forEach(tasks, this::reencrypt));
    }

    private Uni<Void> reencrypt(TaskEntity task) {
        ObjectNode settings = task.settings();
        String encrypted = settings.path(ENCRYPTED).asText();
        boolean outdated = current.isPresent() ? !current.get().hasEncrypted(encrypted) : settings.has(ENCRYPTED);
        Optional<String> secret = outdated ? read(task) : Optional.empty();
        return secret.map(text -> store.replaceSettings(task, with(settings, text, task.url())))
                .orElse(Uni.createFrom().voidItem());
    }
}
