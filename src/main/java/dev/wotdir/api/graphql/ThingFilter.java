package dev.wotdir.api.graphql;

import dev.wotdir.search.listing.Filters;
import io.smallrye.graphql.api.Nullable;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.Input;
import org.eclipse.microprofile.graphql.NonNull;

@Input("ThingFilter")
@Description("The listing's filters, which combine with AND")
public class ThingFilter {
    @Description("An @type, as it is written")
    public Optional<String> type = Optional.empty();

    @Description("Words in titles and descriptions, in any case or language")
    public Optional<String> q = Optional.empty();

    @Description("For a search box: beginnings of words, in any case and with or without accents, or of an id")
    public Optional<String> find = Optional.empty();

    @Description("The @type of a property, an action or an event, as it is written")
    public Optional<String> affordanceType = Optional.empty();

    @Description("A unit in an affordance's data, as it is written")
    public Optional<String> unit = Optional.empty();

    @Description("The href of one of its links")
    public Optional<String> linksTo = Optional.empty();

    @Description("It was last written or renewed at or after this RFC 3339 time or date")
    public Optional<String> modifiedSince = Optional.empty();

    @Description("It was last written or renewed before this RFC 3339 time or date")
    public Optional<String> modifiedBefore = Optional.empty();

    @Description("The name of a property, an action or an event")
    public Optional<String> affordance = Optional.empty();

    @Description("The scheme of a form's resolved href")
    public Optional<String> protocol = Optional.empty();

    @Description("latitude,longitude; it needs a radius")
    public Optional<String> near = Optional.empty();

    @Description("Metres around near")
    public Optional<Double> radius = Optional.empty();

    @Description("west,south,east,north")
    public Optional<String> bbox = Optional.empty();

    @Description("A SPARQL pattern that the Thing's own graph has to match")
    public Optional<String> where = Optional.empty();

    @Description(NamespaceFields.NARROWS)
    public Optional<String> namespace = Optional.empty();

    @Description("Values for type, all of which it has to have")
    public @Nullable List<@NonNull String> types;

    @Description("Values for protocol, all of which it has to have")
    public @Nullable List<@NonNull String> protocols;

    @Description("Schemes such as basic, all of which have to be among its securityDefinitions")
    public @Nullable List<@NonNull String> securitySchemes;

    @Description("Values for affordanceType, all of which it has to have")
    public @Nullable List<@NonNull String> affordanceTypes;

    @Description("Values for unit, all of which it has to have")
    public @Nullable List<@NonNull String> units;

    Filters filters() {
        return new Filters(name -> Stream.concat(
                        given(name).stream(), Stream.ofNullable(listed(name)).flatMap(List::stream))
                .toList());
    }

    private @Nullable List<String> listed(String name) {
        return switch (name) {
            case "type" -> types;
            case "protocol" -> protocols;
            case "securityScheme" -> securitySchemes;
            case "affordanceType" -> affordanceTypes;
            case "unit" -> units;
            default -> null;
        };
    }

    private Optional<String> given(String name) {
        return switch (name) {
            case "type" -> type;
            case "q" -> q;
            case "find" -> find;
            case "affordanceType" -> affordanceType;
            case "unit" -> unit;
            case "linksTo" -> linksTo;
            case "modifiedSince" -> modifiedSince;
            case "modifiedBefore" -> modifiedBefore;
            case "affordance" -> affordance;
            case "protocol" -> protocol;
            case "near" -> near;
            case "radius" -> radius.map(String::valueOf);
            case "bbox" -> bbox;
            case "where" -> where;
            case "securityScheme" -> Optional.empty();
            default -> throw new IllegalArgumentException(name);
        };
    }
}
