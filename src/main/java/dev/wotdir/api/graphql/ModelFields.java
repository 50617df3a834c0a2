package dev.wotdir.api.graphql;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wotdir.access.Caller;
import dev.wotdir.api.graphql.engine.Operation;
import dev.wotdir.api.graphql.model.ThingType;
import dev.wotdir.search.listing.Filters;
import dev.wotdir.td.Timestamps;
import dev.wotdir.thing.Precondition;
import dev.wotdir.thing.page.Order;
import dev.wotdir.thing.page.Page;
import dev.wotdir.thingmodel.ModelInstances;
import dev.wotdir.thingmodel.ModelSearch;
import dev.wotdir.thingmodel.ModelThings;
import dev.wotdir.thingmodel.ModelVersion;
import dev.wotdir.thingmodel.ModelWriter;
import dev.wotdir.thingmodel.Models;
import dev.wotdir.thingmodel.NewModel;
import dev.wotdir.thingmodel.StoredModel;
import dev.wotdir.uri.QueryParameters;
import io.smallrye.graphql.api.Context;
import io.smallrye.graphql.api.Nullable;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import jakarta.json.JsonValue;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.eclipse.microprofile.graphql.DefaultValue;
import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.GraphQLApi;
import org.eclipse.microprofile.graphql.Input;
import org.eclipse.microprofile.graphql.Mutation;
import org.eclipse.microprofile.graphql.Name;
import org.eclipse.microprofile.graphql.NonNull;
import org.eclipse.microprofile.graphql.Query;
import org.eclipse.microprofile.graphql.Source;

/** Thing Models, their versions and their Things. */
@GraphQLApi
@Singleton
public record ModelFields(
        Models models, ModelSearch search, ModelWriter writer, ModelThings modelThings, ModelInstances instances) {
    private static final String NAME = "The model's name";
    private static final String VERSION = "The number of a version, if not the newest";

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

    @Name("BreakingChange")
    @Description("A change that would break a consumer of the version before")
    public record BreakingType(
            @Description("Where, as in properties.level.maximum")
            String field,

            @Description("What has changed there") String description) {}

    @Name("ModelVersion")
    @Description("One version of a Thing Model")
    public record ModelVersionType(
            @Description("Counts from 1") int number,

            @Description("What its text gives as version.model")
            Optional<String> version,

            @Description("When it was stored") String time,

            @Description("The subject of the writer's token, if that is known")
            Optional<String> author,

            @Description("What would break a consumer of the version before")
            List<@NonNull BreakingType> breaking) {
        static ModelVersionType of(ModelVersion version) {
            return new ModelVersionType(
                    version.number(),
                    version.version(),
                    Timestamps.format(version.time()),
                    version.author(),
                    version.breaking().stream()
                            .map(change -> new BreakingType(change.field(), change.description()))
                            .toList());
        }
    }

    @Name("Placeholder")
    @Description("A placeholder that a Thing needs a value for, unless it is only in what the TD leaves out")
    public record PlaceholderType(
            @Description("Its name, without the braces") String name,

            @Description("One place where it is used, as in properties.level.maximum")
            String field,

            @Description("The JSON type of its value; null if the standard leaves that open")
            Optional<String> type) {}

    @Input("ModelFilter")
    @Description("The filters of a search for models, which combine with AND")
    public static class ModelFilterType {
        @Description("Words of its name, titles, descriptions, affordance names, manufacturer or part number")
        public Optional<String> q = Optional.empty();

        @Description("For a search box: beginnings of the words that q searches")
        public Optional<String> find = Optional.empty();

        @Description("The name of its manufacturer")
        public Optional<String> manufacturer = Optional.empty();

        @Description("The manufacturer's part number")
        public Optional<String> mpn = Optional.empty();

        @Description("The URI scheme of its base or of a form")
        public Optional<String> protocol = Optional.empty();
    }

    @Query
    @Description("The stored Thing Models, by name")
    public Uni<List<@NonNull ModelType>> models(
            Context context,
            @Description("Which models") Optional<ModelFilterType> filter,
            @Description("The most models to give") Optional<Integer> limit,
            @Description("Only those whose name comes after this one") Optional<String> after) {
        ModelFilterType wanted = filter.orElseGet(ModelFilterType::new);
        Map<String, Optional<String>> given = Map.of(
                "q",
                wanted.q,
                "find",
                wanted.find,
                "manufacturer",
                wanted.manufacturer,
                "mpn",
                wanted.mpn,
                "protocol",
                wanted.protocol,
                "after",
                after);
        return search.list(
                        Operation.of(context).caller(),
                        name -> given.getOrDefault(name, Optional.empty()),
                        number("limit", limit))
                .map(found -> found.models().stream().map(ModelType::of).toList());
    }

    private static OptionalLong number(String name, Optional<Integer> given) {
        return given.stream()
                .mapToLong(value -> QueryParameters.wholeNumber(name, value.toString(), 1))
                .findFirst();
    }

    @Query
    @Description("The model with a name, or null")
    public @Nullable Uni<ModelType> model(Context context, @Description(NAME) String name) {
        return models.find(Operation.of(context).caller(), name)
                .map(found -> found.map(ModelType::of).orElse(null));
    }

    @Description("The stored model that its type link names, or null")
    public @Nullable Uni<ModelType> thingModel(Context context, @Source ThingType thing) {
        Operation operation = Operation.of(context);
        return ThingType.thingOf(thing)
                .view(operation::charge)
                .path("links")
                .valueStream()
                .filter(link -> link.path("rel").asText().equals("type"))
                .findFirst()
                .map(link -> models.linked(operation.caller(), link.path("href").asText())
                        .map(found -> found.map(ModelType::of).orElse(null)))
                .orElseGet(Uni.createFrom()::nullItem);
    }

    @Description("Whether the caller may change or delete it")
    public Uni<Boolean> writable(Context context, @Source ModelType model) {
        return models.isWritable(Operation.of(context).caller(), model.name());
    }

    @Description("Its placeholders, with those that it inherits and those of its parts; up to 1,000")
    public Uni<List<@NonNull PlaceholderType>> placeholders(
            Context context, @Source ModelType model, @Description(VERSION) Optional<Integer> version) {
        return models.placeholders(Operation.of(context).caller(), model.name(), number("version", version))
                .map(uses -> uses.stream()
                        .map(use -> new PlaceholderType(use.name(), use.field(), use.type()))
                        .toList());
    }

    @Description("The model itself")
    public Uni<JsonValue> tm(
            Context context,
            @Source ModelType model,
            @Description("Applies tm:extends and tm:ref") Optional<Boolean> resolve,
            @Description(VERSION) Optional<Integer> version) {
        Operation operation = Operation.of(context);
        return operation.json(
                models.read(operation.caller(), model.name(), number("version", version), resolve.orElse(false)));
    }

    @Description("The SDF file that it was converted from, or null")
    public @Nullable Uni<JsonValue> sdf(
            Context context, @Source ModelType model, @Description(VERSION) Optional<Integer> version) {
        Operation operation = Operation.of(context);
        return models.source(operation.caller(), model.name(), number("version", version))
                .chain(sdf -> sdf.map(file ->
                                operation.json(Uni.createFrom().item(file.text().getBytes(UTF_8))))
                        .orElseGet(Uni.createFrom()::nullItem));
    }

    @Description("Its versions, oldest first: up to 1,000, or fewer if their lists of changes are long")
    public Uni<List<@NonNull ModelVersionType>> versions(
            Context context,
            @Source ModelType model,
            @Description("Only those after this number") Optional<Integer> after) {
        Operation operation = Operation.of(context);
        return models.versions(operation.caller(), model.name(), after.orElse(0))
                .emitOn(operation)
                .invoke(page -> page.versions()
                        .forEach(version ->
                                operation.charge(2L * version.toString().length())))
                .map(page -> page.versions().stream().map(ModelVersionType::of).toList());
    }

    @Description("A page of the Things whose type link names it")
    public Uni<ThingConnection> things(
            Context context,
            @Source ModelType model,
            @DefaultValue("50") @Description("The most Things in the page") @Nullable Integer first,
            @Description("A cursor from the page before") Optional<String> after,
            @Description(NamespaceFields.NARROWS) Optional<String> namespace,
            @Description("Only those that do not fit the newest version") Optional<Boolean> outdated) {
        Operation operation = Operation.of(context);
        Page page = ThingConnection.page(Order.BY_ID, first, after);
        Caller caller = operation.caller().naming(namespace);
        return ThingConnection.of(
                caller,
                modelThings.list(caller, model.name(), outdated.orElse(false), Filters.NONE, page),
                false,
                operation);
    }

    @Mutation
    @Description("Stores a Thing Model, and answers whether it is new")
    public Uni<Boolean> putModel(
            Context context,
            @Description(NAME) String name,
            @Description("The model or an SDF file, or a string that holds it") JsonValue tm,
            @Description("An absolute address that it stands for") Optional<String> url,
            @Description("Refuses a breaking change") Optional<Boolean> compatible) {
        NewModel model = new NewModel(name, url, tm.toString(), false, compatible.orElse(false));
        return writer.put(Operation.of(context).caller(), model, Precondition.NONE)
                .map(ModelWriter.Saved::created);
    }

    @Mutation
    @Description("Deletes a Thing Model with its versions, but not its Things, and answers with its name")
    public Uni<String> deleteModel(Context context, @Description(NAME) String name) {
        return writer.delete(Operation.of(context).caller(), name, Precondition.NONE)
                .replaceWith(name);
    }

    @Mutation
    @Description("Registers a Thing from a model, and one more for each submodel; all or none")
    public Uni<List<@NonNull ThingType>> instantiate(
            Context context,
            @Description(NAME) String name,
            @Description("An object with placeholders, td and form, or a string that holds it") JsonValue with,
            @Description(NamespaceFields.PLACES) Optional<String> namespace,
            @Description(VERSION) Optional<Integer> version) {
        Operation operation = Operation.of(context);
        return instances
                .create(
                        operation.caller().naming(namespace),
                        name,
                        number("version", version),
                        with.toString(),
                        operation.base())
                .map(made -> made.things().stream().map(operation::typeOf).toList());
    }
}
