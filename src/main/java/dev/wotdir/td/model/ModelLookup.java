package dev.wotdir.td.model;

import dev.wotdir.Refusal;
import dev.wotdir.uri.Percent;
import dev.wotdir.uri.References;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * Finds the model that one reference means.
 *
 * @param reference as written, without its fragment
 */
record ModelLookup(ModelSource source, Model from, String reference) {
    /** Refusals that are about the other server or its answer, and not about this directory's time or memory. */
    private static final Set<Refusal.Reason> OF_FETCH = EnumSet.of(
            Refusal.Reason.FORBIDDEN, Refusal.Reason.REMOTE_FAILED, Refusal.Reason.INVALID, Refusal.Reason.TOO_LARGE);

    /** {@code explain} turns the refusal of a fetch into the one that is thrown. */
    Optional<Model> find(UnaryOperator<Refusal> explain) {
        String target = References.resolve(from.address(), reference);
        Optional<Model> stored = stored();
        if (stored.isPresent()) {
            return stored;
        }
        try {
            return References.scheme(target)
                    .flatMap(absolute -> source.fetch(target))
                    .or(this::byLastSegment);
        } catch (Refusal notFetched) {
            Refusal explained = OF_FETCH.contains(notFetched.reason()) ? explain.apply(notFetched) : notFetched;
            return Optional.of(byLastSegment().orElseThrow(() -> explained));
        }
    }

    /** The stored model that the reference leads to exactly. */
    Optional<Model> stored() {
        String target = References.resolve(from.address(), reference);
        return References.scheme(target)
                .flatMap(absolute -> source.stored(target))
                .or(() -> byName().filter(model -> !isAboveName(model)));
    }

    /** A name ends at the root, so {@code ../lamp} leads from {@code lamp} to itself. A URL may go on above it. */
    private boolean isAboveName(Model found) {
        return from.url().isPresent()
                && reference.startsWith("../")
                && found.address().equals(from.address());
    }

    /** Why {@link #find} found nothing. */
    String whyMissing() {
        List<String> names = withLastSegment();
        String missing = "The model " + Refusal.quote(reference) + " was not found";
        return names.size() < 2
                ? missing
                : missing + ", and could be " + Refusal.quote(names.get(0)) + " as well as "
                        + Refusal.quote(names.get(1));
    }

    /** A fetched model never refers to a name, or a stored model could take the place of its neighbour. */
    private boolean mayMeanName() {
        return from.name().isPresent() && References.scheme(reference).isEmpty() && !reference.startsWith("//");
    }

    private Optional<Model> byName() {
        if (!mayMeanName()) {
            return Optional.empty();
        }
        String path = References.resolve(
                ModelNames.isWhole(reference) ? "" : from.name().orElseThrow(), reference);
        Optional<Model> exact = named(path.replaceFirst("^(" + ModelNames.PATH + "|/)", ""));
        return reference.startsWith("models/") ? exact.or(() -> named(reference.substring("models/".length()))) : exact;
    }

    private Optional<Model> named(String path) {
        return Optional.of(Percent.decodeInIri(path))
                .filter(ModelNames::isValid)
                .flatMap(source::stored);
    }

    private Optional<Model> byLastSegment() {
        List<String> names = withLastSegment();
        return names.size() == 1 ? source.stored(names.get(0)) : Optional.empty();
    }

    /** None for a model with that segment in its own name, which might get another version of itself. */
    private List<String> withLastSegment() {
        String segment = ModelNames.lastSegment(Percent.decodeInIri(reference));
        boolean fallsBack = mayMeanName()
                && !from.address().isEmpty()
                && ModelNames.isValid(segment)
                && !segment.equals(ModelNames.lastSegment(from.name().orElseThrow()));
        return fallsBack ? source.namesEndingIn(segment) : List.of();
    }
}
