package dev.wotdir.thing.page;

import dev.wotdir.thing.Thing;
import java.util.List;
import java.util.function.Predicate;

/** A part of a page's Things. {@code end} is the index of the first key after it; deleted Things are missing. */
public record Chunk(int end, List<Thing> things) {
    public Chunk keeping(Predicate<Thing> wanted) {
        return new Chunk(end, things.stream().filter(wanted).toList());
    }
}
