package dev.wotdir.access;

import java.util.Collection;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a token may allow. An admin may do everything; writing does not include reading. */
public enum Scope {
    READ,
    WRITE,
    ADMIN;

    /** The name in a token, such as {@code things:read}. */
    public String label() {
        return "things:" + name().toLowerCase(Locale.ROOT);
    }

    boolean isIn(Set<Scope> held) {
        return held.contains(this) || held.contains(ADMIN);
    }

    /** The scopes with these labels, in a new set. Other labels are ignored. */
    public static Set<Scope> labelled(Collection<String> labels) {
        return Stream.of(values())
                .filter(scope -> labels.contains(scope.label()))
                .collect(Collectors.toCollection(HashSet::new));
    }
}
