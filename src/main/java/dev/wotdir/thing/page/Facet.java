package dev.wotdir.thing.page;

import dev.wotdir.td.SearchTerms;
import java.util.List;

/** The number of Things that have a value in one list of their {@link SearchTerms}, or that are in one namespace. */
public record Facet(String list, String value, long count) {
    /** The lists of search terms that can be counted. */
    public static final List<String> TERM_LISTS = List.of(
            SearchTerms.TYPES,
            SearchTerms.PROTOCOLS,
            SearchTerms.SCHEMES,
            SearchTerms.AFFORDANCE_TYPES,
            SearchTerms.UNITS);

    /** Stands for a list that has a Thing's namespace. */
    public static final String NAMESPACES = "namespaces";

    /** Only this many of the most frequent values are given for each list. */
    public static final int MAX_VALUES = 1000;
}
