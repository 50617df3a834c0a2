package dev.wotdir.api.graphql;

import dev.wotdir.api.Problem;
import dev.wotdir.api.graphql.engine.Operation;
import dev.wotdir.api.graphql.model.JsonText;
import dev.wotdir.directory.batch.BatchResult;
import dev.wotdir.directory.batch.Batches;
import dev.wotdir.json.Json;
import io.smallrye.graphql.api.Context;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import jakarta.json.JsonValue;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.graphql.DefaultValue;
import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.GraphQLApi;
import org.eclipse.microprofile.graphql.Id;
import org.eclipse.microprofile.graphql.Mutation;
import org.eclipse.microprofile.graphql.Name;
import org.eclipse.microprofile.graphql.NonNull;
import org.jspecify.annotations.Nullable;

/** Many writes in one mutation. */
@GraphQLApi
@Singleton
public record BatchFields(Batches batches) {
    @Name("BatchResult")
    @Description("What has become of one operation")
    public record ResultType(
            @Description("The HTTP status of the same single request")
            int status,

            @Id @Description("The id of the Thing, unless it was refused")
            Optional<String> id,

            @Description("Its revision afterwards, unless it was refused")
            Optional<String> revision,

            @Description("The Problem Details, if it was refused")
            Optional<JsonValue> problem) {
        static ResultType of(BatchResult result) {
            if (result instanceof BatchResult.Done done) {
                return new ResultType(
                        done.created() ? 201 : 204,
                        Optional.of(done.id().value()),
                        Optional.of(Long.toString(done.revision())),
                        Optional.empty());
            }
            Problem problem = Problem.of(((BatchResult.Failed) result).failure());
            return new ResultType(
                    problem.status(),
                    Optional.empty(),
                    Optional.empty(),
                    Optional.of(new JsonText(Json.bytes(problem.json()))));
        }
    }

    @Mutation
    @Description("Runs up to 1,000 writes one after another, and answers for each in order")
    public Uni<List<@NonNull ResultType>> batch(
            Context context,
            @Description("An array of operations as POST /batch takes them, or a string that holds it")
                    JsonValue operations,
            @DefaultValue("false")
                    @Description("Whether one refusal stores nothing; the error then has its index")
                    @Nullable
                    Boolean atomic) {
        return batches.run(Operation.of(context).caller(), Boolean.TRUE.equals(atomic), operations.toString())
                .map(results -> results.stream().map(ResultType::of).toList());
    }
}
