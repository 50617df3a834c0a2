package dev.wotdir.api.graphql;

import dev.wotdir.api.graphql.engine.CostLimit;
import dev.wotdir.api.graphql.engine.Operation;
import dev.wotdir.directory.history.Erasures;
import dev.wotdir.directory.history.ThingHistory;
import dev.wotdir.td.ThingId;
import dev.wotdir.td.Timestamps;
import dev.wotdir.thing.history.HistoryEntry;
import dev.wotdir.thing.history.HistoryFilter;
import dev.wotdir.uri.QueryParameters;
import io.smallrye.graphql.api.Context;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.eclipse.microprofile.graphql.DefaultValue;
import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.GraphQLApi;
import org.eclipse.microprofile.graphql.Id;
import org.eclipse.microprofile.graphql.Input;
import org.eclipse.microprofile.graphql.Mutation;
import org.eclipse.microprofile.graphql.Name;
import org.eclipse.microprofile.graphql.NonNull;
import org.eclipse.microprofile.graphql.Query;
import org.jspecify.annotations.Nullable;

/** The history. An earlier version is read through {@link ThingQueries#thing}. */
@GraphQLApi
@Singleton
public record HistoryFields(ThingHistory history, Erasures erasures) {
    private static final int BYTES_PER_CHANGE = 300;

    @Name("HistoryKind")
    @Description("What has happened to a Thing")
    public enum KindType {
        @Description("It was registered")
        CREATED,
        @Description("Its TD, its owner or its namespace was changed")
        UPDATED,
        @Description("Someone deleted it")
        DELETED,
        @Description("Its registration ran out")
        EXPIRED
    }

    @Input("HistoryFilter")
    @Description("The history's filters, which combine with AND")
    public static class FilterType {
        @Id
        @Description("The id of the Thing")
        public Optional<String> id = Optional.empty();

        @Description("At or after this RFC 3339 time or date")
        public Optional<String> since = Optional.empty();

        @Description("At or before this RFC 3339 time or date")
        public Optional<String> until = Optional.empty();

        @Description("What has happened")
        public Optional<KindType> kind = Optional.empty();

        @Description("The subject of the writer's token")
        public Optional<String> author = Optional.empty();

        @Description(NamespaceFields.NARROWS)
        public Optional<String> namespace = Optional.empty();

        HistoryFilter filter() {
            return new HistoryFilter(
                    id.map(ThingId::new),
                    since.map(time -> Timestamps.parseParameter("since", time)),
                    until.map(time -> Timestamps.parseParameter("until", time)),
                    kind.map(given -> HistoryEntry.Kind.valueOf(given.name())),
                    author);
        }
    }

    @Name("HistoryEntry")
    @Description("One change of a Thing")
    public record EntryType(
            @Description("The revision that it has made") String revision,
            @Description("When it was stored") String time,
            @Description("What has happened") KindType kind,
            @Id @Description("The id of the Thing") String id,

            @Description("The subject of the writer's token, if there was one")
            Optional<String> author,

            @Description("The namespace of the Thing") String namespace) {
        static EntryType of(HistoryEntry entry) {
            return new EntryType(
                    Long.toString(entry.revision()),
                    Timestamps.format(entry.time()),
                    KindType.valueOf(entry.kind().name()),
                    entry.id().value(),
                    entry.author(),
                    entry.namespace().value());
        }
    }

    @Name("HistoryPage")
    @Description("A page of changes")
    public record PageType(
            @Description("The changes, newest first") List<@NonNull EntryType> nodes,

            @Description("What to pass as before for the next page; null on the last")
            Optional<String> next) {}

    @Query
    @Description("The changes of Things, newest first; renewals are none")
    public Uni<PageType> history(
            Context context,
            @Description("Which changes") Optional<FilterType> filter,
            @DefaultValue("50") @Description("The most changes in the page") @Nullable Integer first,
            @Description("Only those before this revision") Optional<String> before) {
        Operation operation = Operation.of(context);
        FilterType given = filter.orElseGet(FilterType::new);
        long limit = QueryParameters.wholeNumber(
                "first", String.valueOf(first == null ? CostLimit.DEFAULT_FIRST : first), 1);
        OptionalLong revision = before.stream()
                .mapToLong(text -> QueryParameters.wholeNumber("before", text, 0))
                .findFirst();
        return history.list(operation.caller().naming(given.namespace), given.filter(), revision, limit)
                .emitOn(operation)
                .invoke(page -> page.entries()
                        .forEach(entry -> operation.charge(
                                BYTES_PER_CHANGE + entry.id().value().length())))
                .map(page -> new PageType(
                        page.entries().stream().map(EntryType::of).toList(),
                        page.next().stream().mapToObj(Long::toString).findFirst()));
    }

    @Id
    @Mutation
    @Description("Erases every earlier version of a Thing, and answers with its id; for admins")
    public Uni<String> eraseHistory(Context context, @Id @Description("The id of the Thing") String id) {
        return erasures.erase(Operation.of(context).caller(), new ThingId(id)).replaceWith(id);
    }
}
