package dev.wotdir.api.graphql;

import dev.wotdir.td.SearchTerms;
import dev.wotdir.thing.page.Facet;
import java.util.List;
import java.util.function.Function;
import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.NonNull;

@Description("How many Things have each value, the most frequent first")
public record Facets(
        @Description("By @type") List<@NonNull FacetCount> types,

        @Description("By the scheme of a form's resolved href")
        List<@NonNull FacetCount> protocols,

        @Description("By security scheme") List<@NonNull FacetCount> securitySchemes) {
    @Description("A value and its frequency")
    public record FacetCount(
            @Description("The value") String value,
            @Description("How many Things have it") int count) {}

    static Facets of(List<Facet> facets) {
        Function<String, List<FacetCount>> counts = list -> facets.stream()
                .filter(facet -> facet.list().equals(list))
                .map(facet -> new FacetCount(facet.value(), Math.toIntExact(facet.count())))
                .toList();
        return new Facets(
                counts.apply(SearchTerms.TYPES),
                counts.apply(SearchTerms.PROTOCOLS),
                counts.apply(SearchTerms.SCHEMES));
    }
}
