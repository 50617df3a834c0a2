package dev.wotdir.api.graphql;

import dev.wotdir.td.SearchTerms;
import dev.wotdir.thing.page.Facet;
import graphql.schema.DataFetchingEnvironment;
import io.smallrye.graphql.api.Context;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.NonNull;

@Description("How many Things have each value, the most frequent first")
public record Facets(
        @Description("By @type") List<@NonNull FacetCount> types,

        @Description("By the scheme of a form's resolved href")
        List<@NonNull FacetCount> protocols,

        @Description("By security scheme") List<@NonNull FacetCount> securitySchemes,

        @Description("By the @type of a property, an action or an event")
        List<@NonNull FacetCount> affordanceTypes,

        @Description("By a unit in an affordance's data") List<@NonNull FacetCount> units,

        @Description("By namespace") List<@NonNull FacetCount> namespaces) {
    private static final Map<String, String> LIST_BY_FIELD = Map.of(
            "types",
            SearchTerms.TYPES,
            "protocols",
            SearchTerms.PROTOCOLS,
            "securitySchemes",
            SearchTerms.SCHEMES,
            "affordanceTypes",
            SearchTerms.AFFORDANCE_TYPES,
            "units",
            SearchTerms.UNITS,
            "namespaces",
            Facet.NAMESPACES);

    @Description("A value and its frequency")
    public record FacetCount(
            @Description("The value") String value,
            @Description("How many Things have it") int count) {}

    /** The lists of search terms that a query has selected, or any one if it has selected none. */
    static List<String> selectedIn(Context context) {
        List<String> lists =
                context.unwrap(DataFetchingEnvironment.class).getSelectionSet().getImmediateFields().stream()
                        .flatMap(field -> Stream.ofNullable(LIST_BY_FIELD.get(field.getName())))
                        .distinct()
                        .sorted()
                        .toList();
        return lists.isEmpty() ? List.of(SearchTerms.TYPES) : lists;
    }

    static Facets of(List<Facet> facets) {
        Function<String, List<FacetCount>> counts = list -> facets.stream()
                .filter(facet -> facet.list().equals(list))
                .map(facet -> new FacetCount(facet.value(), Math.toIntExact(facet.count())))
                .toList();
        return new Facets(
                counts.apply(SearchTerms.TYPES),
                counts.apply(SearchTerms.PROTOCOLS),
                counts.apply(SearchTerms.SCHEMES),
                counts.apply(SearchTerms.AFFORDANCE_TYPES),
                counts.apply(SearchTerms.UNITS),
                counts.apply(Facet.NAMESPACES));
    }
}
