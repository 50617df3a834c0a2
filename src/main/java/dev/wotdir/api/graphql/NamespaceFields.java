package dev.wotdir.api.graphql;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.api.graphql.engine.Operation;
import dev.wotdir.directory.namespace.Namespace;
import dev.wotdir.directory.namespace.Namespaces;
import dev.wotdir.json.Json;
import io.smallrye.graphql.api.Context;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.GraphQLApi;
import org.eclipse.microprofile.graphql.Mutation;
import org.eclipse.microprofile.graphql.Name;
import org.eclipse.microprofile.graphql.NonNull;
import org.eclipse.microprofile.graphql.Query;

/** Namespaces. */
@GraphQLApi
@Singleton
public record NamespaceFields(Namespaces namespaces) {
    static final String NARROWS = "Keeps only the Things of this namespace";
    static final String PLACES = "The namespace to put it in";

    private static final String NAME = "The namespace's name";

    @Name("Namespace")
    @Description("A part of the directory, which only callers with a grant for it see")
    public record NamespaceType(
            @Description(NAME) String name,
            @Description("How many Things it has") int things,
            @Description("Its quota, if it has one") Optional<Integer> maxThings) {
        static NamespaceType of(Namespace namespace) {
            return new NamespaceType(namespace.name(), Math.toIntExact(namespace.things()), namespace.maxThings());
        }
    }

    @Query
    @Description("The namespaces that the caller may read, by name")
    public Uni<List<@NonNull NamespaceType>> namespaces(Context context) {
        return namespaces
                .list(Operation.of(context).caller())
                .map(all -> all.stream().map(NamespaceType::of).toList());
    }

    @Mutation
    @Description("Creates a namespace or replaces its quota, and answers whether it is new; for admins")
    public Uni<Boolean> putNamespace(
            Context context,
            @Description(NAME) String name,
            @Description("The most Things that it may have; no limit if not given") Optional<Integer> maxThings) {
        ObjectNode settings = Json.object().put("maxThings", maxThings.orElse(null));
        return namespaces.put(Operation.of(context).caller(), name, settings);
    }

    @Mutation
    @Description("Deletes a namespace that has no Things or sources, and answers with its name; for admins")
    public Uni<String> deleteNamespace(Context context, @Description(NAME) String name) {
        return namespaces.delete(Operation.of(context).caller(), name).replaceWith(name);
    }
}
