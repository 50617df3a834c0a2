package dev.wotdir.td.check;

import static dev.wotdir.Refusal.quote;

import dev.wotdir.Mistake;
import dev.wotdir.td.Contexts;
import java.util.Set;
import java.util.stream.Stream;

/** A context is not one of W3C's. It is never fetched, so its terms cannot be checked. */
final class UnknownContext {
    private static final Set<String> KNOWN = Set.of(Contexts.TD_1_0, Contexts.TD_1_1, Contexts.DISCOVERY);

    private UnknownContext() {}

    static Stream<Mistake> in(Subject subject) {
        return JsonLd.contextEntries(subject)
                .filter(entry -> entry.isText() && !KNOWN.contains(entry.text()))
                .map(entry -> entry.mistake("names the context " + quote(entry.text())
                        + ", which is not fetched; prefixes were not checked"));
    }
}
