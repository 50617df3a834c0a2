package dev.wotdir.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wotdir.Serving;
import dev.wotdir.Settings;
import dev.wotdir.directory.Caller;
import dev.wotdir.directory.Crew;
import dev.wotdir.directory.Lease;
import dev.wotdir.directory.Registrar;
import dev.wotdir.directory.TaskSecrets;
import dev.wotdir.memory.Account;
import dev.wotdir.memory.MemoryBudget;
import dev.wotdir.memory.Share;
import dev.wotdir.outbound.Outbound;
import dev.wotdir.store.Task;
import dev.wotdir.store.TaskStore;
import dev.wotdir.td.Json;
import dev.wotdir.td.ThingId;
import io.quarkus.runtime.ShutdownEvent;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;

/** Visits each source when it is due. */
@Singleton
class Harvests {
    private final Registrar registrar;
    private final TaskStore store;
    private final Outbound outbound;
    private final Settings settings;
    private final MemoryBudget memory;
    private final TaskSecrets secrets;
    private final AccessTokens tokens;
    private final Crew crew;

    Harvests(
            Registrar registrar,
            TaskStore store,
            Outbound outbound,
            Settings settings,
            MemoryBudget memory,
            TaskSecrets secrets,
            AccessTokens tokens,
            Vertx vertx) {
        this.secrets = secrets;
        this.tokens = tokens;
        this.memory = memory;
        this.registrar = registrar;
        this.store = store;
        this.outbound = outbound;
        this.settings = settings;
        this.crew = new Crew(Task.Kind.SOURCE, store, vertx, this::visit);
    }

    void start(@Observes Serving serving) {
        crew.start();
    }

    void stop(@Observes ShutdownEvent shutdown) {
        crew.stop();
    }

    private Duration visit(Lease lease) {
        try (Account latest = memory.openLasting(Share.TRUSTED);
                Account trees = memory.openLasting(Share.TRUSTED);
                Account ids = memory.openLasting(Share.TRUSTED)) {
            Answers answers = new Answers(settings.maxNesting(), latest, trees, ids);
            Remote remote =
                    new Remote(lease, outbound, settings.maxResultSize().asLongValue(), answers, access(lease.task()));
            return new Visit(lease, remote, answers, new Intake(lease, registrar, store)).run();
        } finally {
            // A source that was deleted during the visit may have brought Things since they were cleared.
            store.find(Task.Kind.SOURCE, lease.task().id().toString())
                    .chain(still -> still.isPresent() ? Uni.createFrom().voidItem() : clear(lease.task()))
                    .subscribe()
                    .with(done -> {}, databaseAway -> {});
        }
    }

    private SourceAccess access(Task source) {
        Optional<Credentials> credentials = source.settings().has(Sources.CREDENTIALS)
                ? Optional.of(Credentials.of(Json.read(secrets.of(source).getBytes(UTF_8))))
                : Optional.empty();
        return new SourceAccess(SourceAccess.homeOf(source.url()), credentials, tokens);
    }

    /** Deletes the Things that a source has brought. */
    Uni<Void> clear(Task source) {
        Caller owner = Intake.ownerFor(source);
        return store.harvestedBy(owner.subject().orElseThrow())
                .onItem()
                .<ThingId>disjoint()
                .onItem()
                .transformToUni(id -> Intake.delete(registrar, owner, id))
                .merge(64)
                .onItem()
                .ignoreAsUni();
    }
}
