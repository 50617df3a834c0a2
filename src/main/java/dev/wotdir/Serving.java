package dev.wotdir;

/** The CDI event on which background work starts. It is not fired when Quarkus runs for another command than serve. */
public record Serving() {}
