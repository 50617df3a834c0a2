package dev.wotdir.api.graphql;

import com.fasterxml.jackson.databind.node.BooleanNode;
import dev.wotdir.api.graphql.engine.Operation;
import dev.wotdir.td.Timestamps;
import dev.wotdir.webhook.NewWebhook;
import dev.wotdir.webhook.Webhook;
import dev.wotdir.webhook.Webhooks;
import io.smallrye.graphql.api.Context;
import io.smallrye.graphql.api.Nullable;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.GraphQLApi;
import org.eclipse.microprofile.graphql.Mutation;
import org.eclipse.microprofile.graphql.Name;
import org.eclipse.microprofile.graphql.NonNull;
import org.eclipse.microprofile.graphql.Query;

/** Webhooks. */
@GraphQLApi
@Singleton
public record WebhookFields(Webhooks webhooks) {
    @Name("Webhook")
    @Description("A subscription whose events are posted to an address")
    public record WebhookType(
            @Description(SourceFields.ID) String id,
            @Description("Where the events go") String callbackURL,

            @Description("The kinds of event, as in thing_created")
            List<@NonNull String> types,

            @Description("The namespaces whose events it gets, or *")
            List<@NonNull String> namespaces,

            @Description("Whether events carry the TD or the merge patch")
            boolean diff,

            @Description("The revision that has been delivered up to")
            String position,

            @Description("Says so if events left the retention undelivered")
            Optional<String> missed,

            @Description("A secret that the directory made; only in the answer to addWebhook")
            Optional<String> secret,

            @Description(SourceFields.LAST_SUCCESS) Optional<String> lastSuccess,
            @Description(SourceFields.LAST_ERROR) Optional<String> lastError) {
        static WebhookType of(Webhook webhook) {
            return new WebhookType(
                    webhook.id(),
                    webhook.callbackURL(),
                    webhook.types(),
                    webhook.namespaces(),
                    webhook.diff(),
                    webhook.position(),
                    webhook.missed(),
                    webhook.secret(),
                    webhook.lastSuccess().map(Timestamps::format),
                    webhook.lastError());
        }
    }

    @Query
    @Description("The caller's webhook subscriptions, or all for an admin")
    public Uni<List<@NonNull WebhookType>> webhooks(Context context) {
        return webhooks.list(Operation.of(context).caller())
                .map(all -> all.stream().map(WebhookType::of).toList());
    }

    @Mutation
    @Description("Subscribes an address to the changes from now on")
    public Uni<WebhookType> addWebhook(
            Context context,
            @Description("Where the events go") String callbackURL,
            @Description("Keeps only these kinds, as in thing_created") @Nullable List<@NonNull String> types,
            @Description("Asks for the TD or the merge patch") Optional<Boolean> diff,
            @Description("What to sign with; one is made if it is not given") Optional<String> secret,
            @Description(NamespaceFields.NARROWS) Optional<String> namespace,
            @Description("Keeps only the Things of these namespaces") @Nullable List<@NonNull String> namespaces) {
        BooleanNode withDiff = BooleanNode.valueOf(diff.orElse(false));
        NewWebhook request = new NewWebhook(
                callbackURL,
                types == null ? List.of() : types,
                withDiff,
                secret,
                Stream.concat(namespace.stream(), Stream.ofNullable(namespaces).flatMap(List::stream))
                        .toList());
        return webhooks.create(Operation.of(context).caller(), request).map(WebhookType::of);
    }

    @Mutation
    @Description("Ends a webhook subscription, and answers with its id")
    public Uni<String> deleteWebhook(Context context, @Description(SourceFields.ID) String id) {
        return webhooks.delete(Operation.of(context).caller(), id).replaceWith(id);
    }
}
