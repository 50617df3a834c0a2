package dev.wotdir.api.graphql;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.api.graphql.engine.Operation;
import dev.wotdir.source.NewSource;
import dev.wotdir.source.Source;
import dev.wotdir.source.Sources;
import dev.wotdir.td.Timestamps;
import io.smallrye.graphql.api.Context;
import io.smallrye.graphql.api.Nullable;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.GraphQLApi;
import org.eclipse.microprofile.graphql.Mutation;
import org.eclipse.microprofile.graphql.Name;
import org.eclipse.microprofile.graphql.NonNull;
import org.eclipse.microprofile.graphql.Query;

/** Sources. */
@GraphQLApi
@Singleton
public record SourceFields(Sources sources) {
    static final String ID = "Its id";
    static final String LAST_SUCCESS = "When it last worked";
    static final String LAST_ERROR = "What went wrong since then, if anything did";

    @Name("Source")
    @Description("A place that the directory harvests Things from")
    public record SourceType(
            @Description(ID) String id,
            @Description("Its address") String url,
            @Description("Where its Things go") String namespace,
            @Description("The seconds between visits") double interval,

            @Description("The kind of its credentials, if it has any: bearer, basic or clientCredentials")
            Optional<String> credentials,

            @Description("The name of its service, if DNS-SD has found it")
            Optional<String> service,

            @Description(LAST_SUCCESS) Optional<String> lastSuccess,
            @Description(LAST_ERROR) Optional<String> lastError) {
        static SourceType of(Source source) {
            return new SourceType(
                    source.id(),
                    source.url(),
                    source.namespace(),
                    source.interval().doubleValue(),
                    source.credentials(),
                    source.service(),
                    source.lastSuccess().map(Timestamps::format),
                    source.lastError());
        }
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
            @Description("Its credentials") @Nullable SourceAuth auth,
            @Description("Where its Things go") Optional<String> namespace) {
        Optional<JsonNode> credentials = Optional.ofNullable(auth).map(SourceAuth::json);
        NewSource request = new NewSource(url, interval.map(BigDecimal::valueOf), credentials, namespace);
        return sources.create(Operation.of(context).caller(), request).map(SourceType::of);
    }

    @Mutation
    @Description("Deletes a source with its Things, and answers with its id; for admins")
    public Uni<String> deleteSource(Context context, @Description(ID) String id) {
        return sources.delete(Operation.of(context).caller(), id).replaceWith(id);
    }
}
