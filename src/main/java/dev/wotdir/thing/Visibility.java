package dev.wotdir.thing;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The namespaces that one read may see. Every reader of stored Things takes one, and only a caller's grants make one.
 *
 * @param namespaces their names, or {@link #ANY}
 */
public record Visibility(Set<String> namespaces) {
    public static final String ANY = "*";

    /** For the few reads that serve all callers at once. {@code VisibilityArchitectureTest} lists them. */
    public static final Visibility ALL = new Visibility(Set.of(ANY));

    public boolean isAll() {
        return namespaces.contains(ANY);
    }

    public boolean includes(NamespaceName namespace) {
        return isAll() || namespaces.contains(namespace.value());
    }

    public boolean sees(Thing thing) {
        return includes(thing.namespace());
    }

    /** Changes as they look from here. A move into these namespaces is a creation, and one out of them a deletion. */
    public List<Change> view(List<Change> changes) {
        List<Change> visible = new ArrayList<>();
        changes.forEach(change -> view(change).ifPresent(visible::add));
        return visible;
    }

    private Optional<Change> view(Change change) {
        boolean after = includes(change.namespace());
        if (change.move().isEmpty()) {
            return after ? Optional.of(change) : Optional.empty();
        }
        Change.Move move = change.move().get();
        if (includes(move.deletion().namespace())) {
            return Optional.of(after ? change.withoutMove() : move.deletion());
        }
        return after ? Optional.of(move.creation()) : Optional.empty();
    }
}
