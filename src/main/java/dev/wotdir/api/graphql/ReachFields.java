package dev.wotdir.api.graphql;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.source.Sources;
import dev.wotdir.td.Json;
import dev.wotdir.webhook.Subscriptions;
import io.smallrye.graphql.api.Context;
import io.smallrye.graphql.api.Nullable;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.GraphQLApi;
import org.eclipse.microprofile.graphql.Mutation;
import org.eclipse.microprofile.graphql.Name;
import org.eclipse.microprofile.graphql.NonNull;
import org.eclipse.microprofile.graphql.Query;

/** Sources and webhook subscriptions. */
@GraphQLApi
@Singleton
public class ReachFields {
    private static final String ID = "Its id";
    private static final String LAST_SUCCESS = "When it last worked";
    private static final String LAST_ERROR = "What went wrong since then, if anything did";

    @Name("Source")
    @Description("A place that the directory harvests Things from")
    public record SourceType(
            @Description(ID) String id,
            @Description("Its address") String url,
            @Description("The seconds between visits") double interval,

            @Description("The kind of its credentials, if it has any: bearer, basic or clientCredentials")
            Optional<String> credentials,

            @Description("The name of its service, if DNS-SD has found it")
            Optional<String> service,

            @Description(LAST_SUCCESS) Optional<String> lastSuccess,
            @Description(LAST_ERROR) Optional<String> lastError) {
        static SourceType of(JsonNode json) {
            return new SourceType(
                    json.path("id").asText(),
                    json.path("url").asText(),
                    json.path("interval").asDouble(),
                    text(json, "credentials"),
                    text(json, "service"),
                    text(json, "lastSuccess"),
                    text(json, "lastError"));
        }
    }

    @Description("A subscription whose events are posted to an address")
    public record Webhook(
            @Description(ID) String id,
            @Description("Where the events go") String callbackURL,

            @Description("The kinds of event, as in thing_created")
            List<@NonNull String> types,

            @Description("Whether events carry the TD or the merge patch")
            boolean diff,

            @Description("The revision that has been delivered up to")
            String position,

            @Description("Says so if events left the retention undelivered")
            Optional<String> missed,

            @Description("A secret that the directory made; only in the answer to addWebhook")
            Optional<String> secret,

            @Description(LAST_SUCCESS) Optional<String> lastSuccess,
            @Description(LAST_ERROR) Optional<String> lastError) {
        static Webhook of(JsonNode json) {
            return new Webhook(
                    json.path("id").asText(),
                    json.path("callbackURL").asText(),
                    Json.strings(json.path("types")),
                    json.path("diff").asBoolean(),
                    json.path("position").asText(),
                    text(json, "missed"),
                    text(json, "secret"),
                    text(json, "lastSuccess"),
                    text(json, "lastError"));
        }
    }

    private final Sources sources;
    private final Subscriptions subscriptions;

    ReachFields(Sources sources, Subscriptions subscriptions) {
        this.sources = sources;
        this.subscriptions = subscriptions;
    }

    @Query
    @Description("Every source; for admins")
    public Uni<List<@NonNull SourceType>> sources(Context context) {
        return sources.list(Operation.of(context).caller())
                .map(all -> all.stream().map(SourceType::of).toList());
    }

    @Mutation
    @Description("Starts to harvest a Thing, a Thing Link, a WebThings server or a directory; for admins")
    public Uni<SourceType> addSource(
            Context context,
            @Description("Its address, or a did:web identifier") String url,
            @Description("Seconds; 60 if not given") Optional<Integer> interval,
            @Description("Its credentials") @Nullable SourceAuth auth) {
        ObjectNode request = Json.object().put("url", url).put("interval", interval.orElse(null));
        return sources.create(Operation.of(context).caller(), request.set("auth", auth == null ? null : auth.json()))
                .map(SourceType::of);
    }

    @Mutation
    @Description("Deletes a source with its Things, and answers with its id; for admins")
    public Uni<String> deleteSource(Context context, @Description(ID) String id) {
        return sources.delete(Operation.of(context).caller(), id).replaceWith(id);
    }

    @Query
    @Description("The caller's webhook subscriptions, or all for an admin")
    public Uni<List<@NonNull Webhook>> webhooks(Context context) {
        return subscriptions
                .list(Operation.of(context).caller())
                .map(all -> all.stream().map(Webhook::of).toList());
    }

    @Mutation
    @Description("Subscribes an address to the changes from now on")
    public Uni<Webhook> addWebhook(
            Context context,
            @Description("Where the events go") String callbackURL,
            @Description("Keeps only these kinds, as in thing_created") @Nullable List<@NonNull String> types,
            @Description("Asks for the TD or the merge patch") Optional<Boolean> diff,
            @Description("What to sign with; one is made if it is not given") Optional<String> secret) {
        ObjectNode request = Json.object()
                .put("callbackURL", callbackURL)
                .put("diff", diff.orElse(false))
                .put("secret", secret.orElse(null));
        Objects.requireNonNullElse(types, List.<String>of()).forEach(request.putArray("types")::add);
        return subscriptions.create(Operation.of(context).caller(), request).map(Webhook::of);
    }

    @Mutation
    @Description("Ends a webhook subscription, and answers with its id")
    public Uni<String> deleteWebhook(Context context, @Description(ID) String id) {
        return subscriptions.delete(Operation.of(context).caller(), id).replaceWith(id);
    }

    private static Optional<String> text(JsonNode json, String member) {
        return Optional.ofNullable(json.path(member).textValue());
    }
}
