package dev.wotdir.api.graphql;

import dev.wotdir.access.Caller;
import dev.wotdir.api.graphql.engine.Operation;
import dev.wotdir.api.graphql.model.ThingType;
import dev.wotdir.search.listing.Filters;
import dev.wotdir.td.check.Finding;
import dev.wotdir.thing.Precondition;
import dev.wotdir.thing.page.Order;
import dev.wotdir.thing.page.Page;
import dev.wotdir.thingmodel.ModelInstances;
import dev.wotdir.thingmodel.Models;
import dev.wotdir.thingmodel.StoredModel;
import dev.wotdir.thingmodel.ValidationReports;
import io.smallrye.graphql.api.Context;
import io.smallrye.graphql.api.Nullable;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import jakarta.json.JsonValue;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.graphql.DefaultValue;
import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.GraphQLApi;
import org.eclipse.microprofile.graphql.Mutation;
import org.eclipse.microprofile.graphql.Name;
import org.eclipse.microprofile.graphql.NonNull;
import org.eclipse.microprofile.graphql.Query;
import org.eclipse.microprofile.graphql.Source;

/** Thing Models and the validation report. */
@GraphQLApi
@Singleton
public record ModelFields(Models models, ModelInstances instances, ValidationReports reports) {
    private static final String NAME = "The model's name";

    @Name("Model")
    @Description("A stored Thing Model")
    public record ModelType(
            @Description("Its name here") String name,

            @Description("The absolute address that it stands for")
            Optional<String> url,

            @Description("Its title") Optional<String> title) {
        static ModelType of(StoredModel model) {
            return new ModelType(model.name(), model.url(), model.title());
        }
    }

    @Name("Finding")
    @Description("One thing that a check has found")
    public record FindingType(
            @Description("Where, as in properties.on.forms.0")
            String field,

            @Description("What is wrong there") String description,
            @Description("The stable name of the check") String check) {
        static List<FindingType> of(List<Finding> findings) {
            return findings.stream()
                    .map(found -> new FindingType(found.field(), found.description(), found.check()))
                    .toList();
        }
    }

    @Description("What the checks have found in a document")
    public record ValidationReport(
            @Description("Whether there is no error") boolean valid,
            @Description("What the standard forbids") List<@NonNull FindingType> errors,
            @Description("What a consumer may trip over") List<@NonNull FindingType> warnings) {}

    @Query
    @Description("Every stored Thing Model, by name")
    public Uni<List<@NonNull ModelType>> models(Context context) {
        return models.list(Operation.of(context).caller())
                .map(all -> all.stream().map(ModelType::of).toList());
    }

    @Query
    @Description("The model with a name, or null")
    public @Nullable Uni<ModelType> model(Context context, @Description(NAME) String name) {
        return models.find(Operation.of(context).caller(), name)
                .map(found -> found.map(ModelType::of).orElse(null));
    }

    @Description("The model itself")
    public Uni<JsonValue> tm(
            Context context,
            @Source ModelType model,
            @Description("Applies tm:extends and tm:ref") Optional<Boolean> resolve) {
        Operation operation = Operation.of(context);
        return operation.json(models.read(operation.caller(), model.name(), resolve.orElse(false)));
    }

    @Description("A page of the Things whose type link names it")
    public Uni<ThingConnection> things(
            Context context,
            @Source ModelType model,
            @DefaultValue("50") @Description("The most Things in the page") @Nullable Integer first,
            @Description("A cursor from the page before") Optional<String> after,
            @Description(NamespaceFields.NARROWS) Optional<String> namespace) {
        Operation operation = Operation.of(context);
        Page page = ThingConnection.page(Order.BY_ID, first, after);
        Caller caller = operation.caller().naming(namespace);
        return ThingConnection.of(caller, models.things(caller, model.name(), Filters.NONE, page), operation);
    }

    @Query
    @Description("Checks a TD or a Thing Model, and stores nothing")
    public Uni<ValidationReport> validate(
            Context context, @Description("The document, or a string that holds it") JsonValue document) {
        Operation operation = Operation.of(context);
        return reports.of(operation.caller(), document.toString(), operation.base())
                .map(report -> new ValidationReport(
                        report.valid(), FindingType.of(report.errors()), FindingType.of(report.warnings())));
    }

    @Mutation
    @Description("Stores a Thing Model, and answers whether it is new")
    public Uni<Boolean> putModel(
            Context context,
            @Description(NAME) String name,
            @Description("The model, or a string that holds it") JsonValue tm,
            @Description("An absolute address that it stands for") Optional<String> url) {
        return models.put(Operation.of(context).caller(), name, url, tm.toString(), Precondition.NONE)
                .map(Models.Saved::created);
    }

    @Mutation
    @Description("Deletes a Thing Model, but not its Things, and answers with its name")
    public Uni<String> deleteModel(Context context, @Description(NAME) String name) {
        return models.delete(Operation.of(context).caller(), name, Precondition.NONE)
                .replaceWith(name);
    }

    @Mutation
    @Description("Registers a Thing from a model, and one more for each submodel; all or none")
    public Uni<List<@NonNull ThingType>> instantiate(
            Context context,
            @Description(NAME) String name,
            @Description("An object with placeholders and td, or a string that holds it") JsonValue with,
            @Description(NamespaceFields.PLACES) Optional<String> namespace) {
        Operation operation = Operation.of(context);
        return instances
                .create(operation.caller().naming(namespace), name, with.toString(), operation.base())
                .map(made -> made.stream().map(operation::typeOf).toList());
    }
}
