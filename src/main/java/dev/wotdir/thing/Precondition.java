package dev.wotdir.thing;

import dev.wotdir.Refusal;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a caller requires of a Thing's revision. A renewal creates no revision, so it never fails a precondition.
 *
 * @param required if present, the Thing must exist and match
 * @param forbidden if present, the Thing must be absent or not match
 */
public record Precondition(Optional<Revisions> required, Optional<Revisions> forbidden) {
    public static final Precondition NONE = new Precondition(Optional.empty(), Optional.empty());

    /** Matches any revision, or those that are listed. */
    public record Revisions(boolean any, Set<Long> listed) {
        private static final Pattern REVISION = Pattern.compile("(?:W/)?\"?(\\d{1,18})(?=[.\"]|$)");

        /** Parses plain revisions, ETags (which start with a revision) and {@code *}. Other values match nothing. */
        public static Revisions of(List<String> tags) {
            Stream<Matcher> found = tags.stream().map(REVISION::matcher).filter(Matcher::lookingAt);
            Set<Long> listed = found.map(tag -> Long.parseLong(tag.group(1))).collect(Collectors.toSet());
            return new Revisions(tags.contains("*"), listed);
        }

        boolean match(Optional<Long> version) {
            return version.filter(found -> any || listed.contains(found)).isPresent();
        }
    }

    /** Requires the revision that a number, an ETag or {@code *} gives, if there is one. */
    public static Precondition ifRevision(Optional<String> tag) {
        return tag.isEmpty() ? NONE : new Precondition(Optional.of(Revisions.of(List.of(tag.get()))), Optional.empty());
    }

    /** The revision that {@link #ifRevision} was given. */
    public OptionalLong requiredRevision() {
        return required.stream()
                .flatMap(revisions -> revisions.listed().stream())
                .mapToLong(Long::longValue)
                .findFirst();
    }

    /** Throws a {@link Refusal} unless the condition holds for a Thing or its absence. */
    public void check(Optional<Thing> thing) {
        if (required.isPresent() && !required.get().match(thing.map(Thing::revision))) {
            throw failed(
                    thing.isPresent()
                            ? "The Thing has changed and is now at revision "
                                    + thing.get().revision() + ". Read it again."
                            : "The request requires the Thing to exist, and it does not.");
        }
        if (forbidden.isPresent() && forbidden.get().match(thing.map(Thing::revision))) {
            throw failed("The Thing already exists, at revision "
                    + thing.orElseThrow().revision() + ".");
        }
    }

    /** The same for a Thing Model, which has a checksum in place of a revision. */
    public void checkModel(Optional<Long> checksum) {
        if (required.isPresent() && !required.get().match(checksum)) {
            throw failed(
                    checksum.isPresent()
                            ? "The model has changed. Read it again."
                            : "The request requires the model to exist, and it does not.");
        }
        if (forbidden.isPresent() && forbidden.get().match(checksum)) {
            throw failed("The model already exists.");
        }
    }

    private static Refusal failed(String detail) {
        return new Refusal(Refusal.Reason.PRECONDITION_FAILED, detail);
    }
}
