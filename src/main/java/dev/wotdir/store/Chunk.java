package dev.wotdir.store;

import java.util.List;

/** The Things of a roster up to a place in it, but for those that have gone since. */
public record Chunk(int end, List<Thing> things) {}
