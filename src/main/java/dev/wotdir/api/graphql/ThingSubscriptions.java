package dev.wotdir.api.graphql;

import dev.wotdir.access.Caller;
import dev.wotdir.api.graphql.engine.Operation;
import dev.wotdir.api.graphql.model.JsonText;
import dev.wotdir.api.graphql.model.ThingType;
import dev.wotdir.directory.Catalog;
import dev.wotdir.directory.feed.ChangeFeed;
import dev.wotdir.directory.feed.EventFilter;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Change;
import dev.wotdir.uri.QueryParameters;
import io.smallrye.graphql.api.Context;
import io.smallrye.graphql.api.Nullable;
import io.smallrye.graphql.api.Subscription;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import jakarta.json.JsonValue;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.GraphQLApi;
import org.eclipse.microprofile.graphql.Id;
import org.eclipse.microprofile.graphql.NonNull;
import org.eclipse.microprofile.graphql.Source;

/** Watching Things. */
@GraphQLApi
@Singleton
public record ThingSubscriptions(ChangeFeed feed, Catalog catalog) {
    @Description("What happened to a Thing; an expiry is a deletion")
    public enum ThingEventType {
        CREATED,
        UPDATED,
        DELETED
    }

    @Description("One change")
    public static class ThingEvent {
        private final Caller subscriber;
        private final Change change;

        ThingEvent(Caller subscriber, Change change) {
            this.subscriber = subscriber;
            this.change = change;
        }

        @Description("The directory's revision with this change, to resume after")
        public String getRevision() {
            return Long.toString(change.revision());
        }

        @Description("What happened")
        public ThingEventType getType() {
            return ThingEventType.valueOf(change.kind().name());
        }

        @Id
        @Description("The id of the Thing")
        public String getThingId() {
            return change.thingId().value();
        }

        @Description("The Thing's namespace after the change, or the one that it has left")
        public String getNamespace() {
            return change.namespace().value();
        }

        @Description("The whole TD of a creation, the merge patch of an update, or the id of a deletion")
        public Optional<JsonValue> getDiff() {
            return Optional.of(new JsonText(change.data()));
        }
    }

    @Subscription
    @Description("Every change that the caller may see, from now on or after a revision, in order")
    public Multi<ThingEvent> thingEvents(
            Context context,
            @Description("Keeps only these kinds") @Nullable List<@NonNull ThingEventType> types,
            @Description("The revision to resume after") Optional<String> after,
            @Id @Description("Keeps only this Thing") @Nullable String thingId,
            @Description("Keeps only Things that had this @type before or after") Optional<String> thingType,
            @Description(NamespaceFields.NARROWS) Optional<String> namespace) {
        Operation operation = Operation.of(context);
        Set<Change.Kind> kinds = Objects.requireNonNullElse(types, List.of(ThingEventType.values())).stream()
                .map(type -> Change.Kind.valueOf(type.name()))
                .collect(Collectors.toSet());
        OptionalLong start = after.stream()
                .mapToLong(text -> QueryParameters.wholeNumber("after", text, 0))
                .findFirst();
        EventFilter filter = new EventFilter(kinds, Optional.ofNullable(thingId).map(ThingId::new), thingType, true);
        Caller caller = operation.caller().naming(namespace);
        return operation.stream(
                operation.follow(feed.watch(caller, start, filter)).map(change -> new ThingEvent(caller, change)));
    }

    @Description("The Thing as it is now, or null if it is gone")
    public @Nullable Uni<ThingType> thing(Context context, @Source ThingEvent event) {
        Operation operation = Operation.of(context);
        return operation.shown(catalog.find(event.subscriber, event.change.thingId()));
    }
}
