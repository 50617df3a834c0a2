package dev.wotdir.td.check;

import dev.wotdir.Mistake;
import java.util.stream.Stream;

/** A Thing has more than one link to a model. */
final class MultipleTypeLinks {
    private MultipleTypeLinks() {}

    static Stream<Mistake> in(Subject subject) {
        return subject.links("type")
                .skip(1)
                .map(link -> link.mistake("is a further link with rel 'type'; only one is allowed"));
    }
}
