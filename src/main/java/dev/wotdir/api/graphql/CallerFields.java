package dev.wotdir.api.graphql;

import dev.wotdir.access.Caller;
import dev.wotdir.access.Scope;
import dev.wotdir.api.graphql.engine.Operation;
import dev.wotdir.api.graphql.model.ThingType;
import io.smallrye.graphql.api.Context;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.GraphQLApi;
import org.eclipse.microprofile.graphql.Name;
import org.eclipse.microprofile.graphql.NonNull;
import org.eclipse.microprofile.graphql.Query;
import org.eclipse.microprofile.graphql.Source;

/** What the caller may do, so that a front end offers nothing else. */
@GraphQLApi
@Singleton
public record CallerFields() {
    @Name("Caller")
    @Description("Who has sent the request, and what they may do")
    public record CallerType(
            @Description("The subject of the token, if there is one")
            Optional<String> subject,

            @Description("Why the token is not accepted, if it is not")
            Optional<String> tokenError,

            @Description("Whether they may read") boolean reader,

            @Description("Whether they may register Things and store models")
            boolean writer,

            @Description("Whether they may do everything") boolean admin,

            @Description("The namespaces that they may write to, or *")
            List<@NonNull String> writableNamespaces) {}

    @Query
    @Description("The caller; this needs no token")
    public CallerType caller(Context context) {
        Caller caller = Operation.of(context).caller();
        return new CallerType(
                caller.subject(),
                caller instanceof Caller.Rejected rejected ? Optional.of(rejected.why()) : Optional.empty(),
                caller.allows(Scope.READ),
                caller.allows(Scope.WRITE),
                caller.allows(Scope.ADMIN),
                caller.grants().writable().stream().sorted().toList());
    }

    @Description("Whether the caller may change or delete it")
    public boolean writable(Context context, @Source ThingType thing) {
        return Operation.of(context).caller().mayChange(ThingType.thingOf(thing));
    }
}
