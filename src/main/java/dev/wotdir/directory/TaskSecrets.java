package dev.wotdir.directory;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import dev.wotdir.Serving;
import dev.wotdir.Settings;
import dev.wotdir.store.Task;
import dev.wotdir.store.TaskStore;
import io.quarkus.runtime.ShutdownEvent;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * The secret in a task's settings: what a webhook signs with, or a source's credentials. With {@code WOTDIR_SECRET_KEY} it
 * is encrypted, and bound to the task's address.
 */
@Singleton
public class TaskSecrets {
    private static final String PLAIN = "secret";

    /** Another member, so that a release which knows no encryption fails rather than signs with the wrong key. */
    private static final String ENCRYPTED = "encryptedSecret";

    /** A restore, or a replica without the key, may store a plain secret at any time. */
    private static final Duration ENCRYPT_PAUSE = Duration.ofMinutes(1);

    private final TaskStore store;
    private final Optional<SecretCipher> current;
    private final Optional<SecretCipher> previous;
    private final Chore encrypting;

    TaskSecrets(Settings settings, TaskStore store, Vertx vertx) {
        this.store = store;
        this.current = settings.secretKey().map(SecretCipher::new);
        this.previous = settings.previousSecretKey().map(SecretCipher::new);
        this.encrypting = new Chore(vertx, ENCRYPT_PAUSE, () -> storeAllAnew().replaceWith(false));
    }

    void start(@Observes Serving serving) {
        if (current.isPresent() || previous.isPresent()) {
            encrypting.startAtOnce();
        }
    }

    void stop(@Observes ShutdownEvent shutdown) {
        encrypting.stop();
    }

    /** A copy of a task's settings with this secret. */
    public ObjectNode with(JsonNode settings, String secret, String url) {
        ObjectNode copy = settings.<ObjectNode>deepCopy().remove(List.of(PLAIN, ENCRYPTED));
        return current.isPresent() ? copy.put(ENCRYPTED, current.get().encrypt(secret, url)) : copy.put(PLAIN, secret);
    }

    /** Throws a {@link Refusal} if this replica cannot decrypt it. */
    public String of(Task task) {
        return read(task)
                .orElseThrow(() -> Refusal.invalid(
                        current.isPresent()
                                ? "Its secret was encrypted with another WOTDIR_SECRET_KEY; give that one as WOTDIR_PREVIOUS_SECRET_KEY."
                                : "Its secret is encrypted, and WOTDIR_SECRET_KEY is not set."));
    }

    private Optional<String> read(Task task) {
        String encrypted = task.settings().path(ENCRYPTED).asText();
        return Optional.ofNullable(task.settings().path(PLAIN).textValue())
                .or(() -> current.flatMap(cipher -> cipher.decrypt(encrypted, task.url())))
                .or(() -> previous.flatMap(cipher -> cipher.decrypt(encrypted, task.url())));
    }

    /** Stores each secret that it can read, and that is not in the form that it would be given now, in that form. */
    private Uni<Void> storeAllAnew() {
        return Multi.createFrom()
                .items(Task.Kind.values())
                .onItem()
                .transformToUniAndConcatenate(kind -> store.list(kind, Optional.empty()))
                .onItem()
                .<Task>disjoint()
                .filter(task -> current.map(cipher -> !cipher.hasEncrypted(
                                task.settings().path(ENCRYPTED).asText()))
                        .orElse(task.settings().has(ENCRYPTED)))
                .call(task -> read(task)
                        .map(secret -> store.replaceSettings(task, with(task.settings(), secret, task.url())))
                        .orElse(Uni.createFrom().voidItem()))
                .onItem()
                .ignoreAsUni();
    }
}
