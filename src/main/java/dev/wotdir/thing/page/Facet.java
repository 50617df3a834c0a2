package dev.wotdir.thing.page;

/** The number of Things that have a value in one list of their {@link SearchTerms}. */
public record Facet(String list, String value, long count) {}
