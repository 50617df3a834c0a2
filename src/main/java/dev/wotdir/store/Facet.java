package dev.wotdir.store;

/** How many Things have a value in one list of their {@link Digest}. */
public record Facet(String list, String value, long count) {}
