package dev.wotdir.runtime;

/** The CDI event that starts background work. It is fired only when Quarkus serves, not for other commands. */
public record Serving() {}
