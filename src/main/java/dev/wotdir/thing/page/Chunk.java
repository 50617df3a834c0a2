package dev.wotdir.thing.page;

import dev.wotdir.thing.Thing;
import java.util.List;

/** A part of a page's Things. {@code end} is the index of the first key after it; deleted Things are missing. */
public record Chunk(int end, List<Thing> things) {}
