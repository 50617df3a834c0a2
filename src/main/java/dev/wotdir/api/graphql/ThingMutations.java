package dev.wotdir.api.graphql;

import dev.wotdir.access.Caller;
import dev.wotdir.api.graphql.engine.Operation;
import dev.wotdir.api.graphql.model.ThingType;
import dev.wotdir.directory.Registrar;
import dev.wotdir.directory.Written;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Precondition;
import io.smallrye.graphql.api.Context;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import jakarta.json.JsonValue;
import java.util.Optional;
import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.GraphQLApi;
import org.eclipse.microprofile.graphql.Id;
import org.eclipse.microprofile.graphql.Mutation;

/** Writing Things. An argument of the JSON scalar arrives as its text. */
@GraphQLApi
@Singleton
public record ThingMutations(Registrar registrar) {
    private static final String TD = "The TD, or a string that holds it";
    private static final String ID = "The id of the Thing";
    private static final String IF_REVISION = "Fails with CONFLICT unless the Thing is at this revision";

    @Mutation
    @Description("Registers a new Thing; one without an id is given a urn:uuid")
    public Uni<ThingType> createThing(
            Context context,
            @Description(TD) JsonValue td,
            @Description(NamespaceFields.PLACES) Optional<String> namespace) {
        Caller caller = Operation.of(context).caller().naming(namespace);
        return shown(context, registrar.create(caller, td.toString(), ThingId.random()));
    }

    @Mutation
    @Description("Registers or replaces the Thing that a TD's id names; the same TD again is a renewal")
    public Uni<ThingType> putThing(
            Context context,
            @Description(TD) JsonValue td,
            @Description(IF_REVISION) Optional<String> ifRevision,
            @Description(NamespaceFields.PLACES) Optional<String> namespace) {
        Caller caller = Operation.of(context).caller().naming(namespace);
        return shown(
                context, registrar.put(caller, Optional.empty(), td.toString(), Precondition.ifRevision(ifRevision)));
    }

    @Mutation
    @Description("Applies a JSON merge patch atomically; an empty one is a renewal")
    public Uni<ThingType> patchThing(
            Context context,
            @Id @Description(ID) String id,
            @Description("The patch, or a string that holds it") JsonValue patch,
            @Description(IF_REVISION) Optional<String> ifRevision,
            @Description(NamespaceFields.PLACES) Optional<String> namespace) {
        Caller caller = Operation.of(context).caller().naming(namespace);
        return shown(
                context,
                registrar.patch(caller, new ThingId(id), patch.toString(), Precondition.ifRevision(ifRevision)));
    }

    @Id
    @Mutation
    @Description("Deletes a Thing, and answers with its id")
    public Uni<String> deleteThing(
            Context context, @Id @Description(ID) String id, @Description(IF_REVISION) Optional<String> ifRevision) {
        return registrar
                .delete(Operation.of(context).caller(), new ThingId(id), Precondition.ifRevision(ifRevision))
                .replaceWith(id);
    }

    private static Uni<ThingType> shown(Context context, Uni<Written> write) {
        Operation operation = Operation.of(context);
        return write.map(written -> operation.typeOf(written.thing()));
    }
}
