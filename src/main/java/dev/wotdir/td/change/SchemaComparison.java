package dev.wotdir.td.change;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.td.check.Place;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Compares two versions of a data schema. It errs towards reporting, as for two patterns that mean the same.
 *
 * @param sent whether a consumer sends such data, so that the schema may not allow less
 * @param received whether a consumer receives it, so that the schema may not allow more
 * @param matching whether this is a trial of two alternatives, inside which alternatives are not matched again
 * @param check is called for each schema, and may throw to stop the comparison
 */
record SchemaComparison(boolean sent, boolean received, boolean matching, Consumer<Mistake> note, Runnable check) {
    private static final List<String> MEANING =
            List.of("unit", "contentEncoding", "contentMediaType", "tm:ref", "sdf:sdfType", "sdf:contentFormat");

    /**
     * Restrictions that are only compared for equality. All but the first two are from JSON Schema or SDF, and TD 1.1
     * lacks them.
     */
    private static final List<String> RESTRICTIONS = List.of(
            "pattern",
            "format",
            "uniqueItems",
            "sdf:uniqueItems",
            "sdf:nullable",
            "additionalProperties",
            "patternProperties",
            "minProperties",
            "maxProperties",
            "allOf",
            "not",
            "$ref");

    private static final List<String> CHOICES = List.of("oneOf", "anyOf");

    /** The value with which a flag restricts nothing. */
    private static final Map<String, JsonNode> NEUTRAL = Map.of(
            "uniqueItems", BooleanNode.FALSE,
            "sdf:uniqueItems", BooleanNode.FALSE,
            "sdf:nullable", BooleanNode.TRUE,
            "additionalProperties", BooleanNode.TRUE);

    /** More alternatives than this are compared by their position, since each with each would take too long. */
    private static final int MAX_MATCHED = 8;

    /** A lower or an upper limit. Of two with the same value, the exclusive one is tighter. */
    private record Limit(Place place, boolean exclusive) {
        int compareTo(Limit other, int sign) {
            int byValue = sign
                    * place.value().decimalValue().compareTo(other.place.value().decimalValue());
            return byValue != 0 ? byValue : Boolean.compare(exclusive, other.exclusive);
        }
    }

    void compare(Place old, Place now) {
        check.run();
        MEANING.forEach(term -> requireSame(term, old, now, note));
        if (!compareType(old.at("type"), now.at("type"))) {
            return;
        }
        compareLimit(old, now, 1, "minimum", "exclusiveMinimum");
        compareLimit(old, now, -1, "maximum", "exclusiveMaximum");
        for (String measure : List.of("Length", "Items")) {
            compareLimit(old, now, 1, "min" + measure);
            compareLimit(old, now, -1, "max" + measure);
        }
        for (String term : RESTRICTIONS) {
            if (!isSame(old.at(term), now.at(term))) {
                changed(old.at(term), now.at(term), restricts(now.at(term)), restricts(old.at(term)));
            }
        }
        compareStep(old.at("multipleOf"), now.at("multipleOf"));
        compareValues(old, now);
        compareMembers(old, now);
        compareItems(old.at("items"), now.at("items"));
        compareChoices(old, now);
    }

    private static boolean restricts(Place term) {
        return term.exists() && !term.value().equals(NEUTRAL.get(term.name()));
    }

    /** An SDF choice is converted to either term, and may go from one to the other between two versions. */
    private void compareChoices(Place old, Place now) {
        List<Place> before = CHOICES.stream().map(old::at).filter(Place::exists).toList();
        List<Place> after = CHOICES.stream().map(now::at).filter(Place::exists).toList();
        if (before.size() == 1 && after.size() == 1) {
            compareAlternatives(before.get(0), after.get(0));
        } else {
            CHOICES.forEach(term -> compareAlternatives(old.at(term), now.at(term)));
        }
    }

    static void requireSame(String term, Place old, Place now, Consumer<Mistake> note) {
        if (!isSame(old.at(term), now.at(term))) {
            note.accept(now.at(term).mistake(fromTo(old.at(term), now.at(term))));
        }
    }

    /** Returns whether the other terms can still be compared. */
    private boolean compareType(Place old, Place now) {
        if (isSame(old, now)) {
            return true;
        }
        boolean wider =
                !now.exists() || (old.text().equals("integer") && now.text().equals("number"));
        boolean narrower =
                !old.exists() || (old.text().equals("number") && now.text().equals("integer"));
        if (wider || narrower) {
            changed(old, now, narrower, wider);
        } else {
            note.accept(now.mistake(fromTo(old, now)));
        }
        return wider || narrower;
    }

    /** {@code sign} is 1 for a lower limit and -1 for an upper one. A second term is the exclusive form. */
    private void compareLimit(Place old, Place now, int sign, String... terms) {
        for (String term : terms) {
            if (old.at(term).isText() || now.at(term).isText()) {
                // A placeholder may stand for any value.
                boolean differs = !isSame(old.at(term), now.at(term));
                changed(
                        old.at(term),
                        now.at(term),
                        differs && now.at(term).exists(),
                        differs && old.at(term).exists());
                return;
            }
        }
        Optional<Limit> before = tightest(old, sign, terms);
        Optional<Limit> after = tightest(now, sign, terms);
        int order = before.isPresent() && after.isPresent()
                ? after.get().compareTo(before.get(), sign)
                : Boolean.compare(after.isPresent(), before.isPresent());
        if (order != 0) {
            String term = after.or(() -> before).orElseThrow().place().name();
            changed(old.at(term), now.at(term), order > 0, order < 0);
        }
    }

    /** A least length or count of 0 is no limit. */
    private static Optional<Limit> tightest(Place schema, int sign, String... terms) {
        return Stream.of(terms)
                .map(term -> new Limit(schema.at(term), term.startsWith("exclusive")))
                .filter(limit -> limit.place().value().isNumber())
                .filter(limit ->
                        terms.length > 1 || sign < 0 || limit.place().value().doubleValue() > 0)
                .max((one, other) -> one.compareTo(other, sign));
    }

    private void compareStep(Place old, Place now) {
        if (!isSame(old, now)) {
            changed(old, now, now.exists() && !divides(now, old), old.exists() && !divides(old, now));
        }
    }

    private static boolean divides(Place step, Place other) {
        double times = other.value().doubleValue() / step.value().doubleValue();
        return step.value().isNumber() && times >= 1 && Math.abs(times - Math.rint(times)) < 1e-9;
    }

    private void compareValues(Place old, Place now) {
        Optional<Set<String>> before = allowed(old);
        Optional<Set<String>> after = allowed(now);
        String term = (after.isPresent() ? now : old).value().has("const") ? "const" : "enum";
        changed(old.at(term), now.at(term), lacksSome(after, before), lacksSome(before, after));
    }

    /** Empty if any value is. */
    private static Optional<Set<String>> allowed(Place schema) {
        Stream<Place> values = schema.value().has("const")
                ? Stream.of(schema.at("const"))
                : schema.at("enum").oneOrMany();
        return Optional.of(values.map(SchemaComparison::key).collect(Collectors.toSet()))
                .filter(listed -> !listed.isEmpty());
    }

    private static boolean lacksSome(Optional<Set<String>> values, Optional<Set<String>> ofOthers) {
        return values.isPresent() && (ofOthers.isEmpty() || !values.get().containsAll(ofOthers.get()));
    }

    private void compareMembers(Place old, Place now) {
        old.at("properties").members().forEach(member -> {
            Place kept = now.at("properties").at(member.name());
            if (kept.exists()) {
                compare(member, kept);
            } else {
                note.accept(kept.mistake("is removed"));
            }
        });
        Set<String> before = new HashSet<>(Json.strings(old.value().path("required")));
        Set<String> after = new HashSet<>(Json.strings(now.value().path("required")));
        changed(old.at("required"), now.at("required"), !before.containsAll(after), !after.containsAll(before));
    }

    private void compareItems(Place old, Place now) {
        if (old.value().isObject() && now.value().isObject()) {
            compare(old, now);
        } else if (old.value().isArray() && now.value().isArray()) {
            compareByPosition(old, now);
        } else if (!isSame(old, now)) {
            changed(old, now, now.exists(), old.exists());
        }
    }

    private void compareByPosition(Place old, Place now) {
        List<Place> before = old.oneOrMany().toList();
        List<Place> after = now.oneOrMany().toList();
        IntStream.range(0, Math.min(before.size(), after.size())).forEach(i -> compare(before.get(i), after.get(i)));
        if (before.size() != after.size()) {
            note.accept(now.mistake("has " + after.size() + " entries, and had " + before.size()));
        }
    }

    /** Each alternative that may be sent must still have one that takes it, and the reverse for what is received. */
    private void compareAlternatives(Place old, Place now) {
        if (isSame(old, now)) {
            return;
        }
        if (!old.value().isArray() || !now.value().isArray()) {
            changed(old, now, now.exists(), old.exists());
            return;
        }
        Set<String> before = old.oneOrMany().map(SchemaComparison::key).collect(Collectors.toSet());
        Set<String> after = now.oneOrMany().map(SchemaComparison::key).collect(Collectors.toSet());
        List<Place> gone =
                old.oneOrMany().filter(each -> !after.contains(key(each))).toList();
        List<Place> come =
                now.oneOrMany().filter(each -> !before.contains(key(each))).toList();
        if (matching || gone.size() * (long) come.size() > MAX_MATCHED * MAX_MATCHED) {
            compareByPosition(old, now);
            return;
        }
        changed(
                old,
                now,
                sent && !gone.stream().allMatch(was -> come.stream().anyMatch(is -> isHarmless(true, was, is))),
                received && !come.stream().allMatch(is -> gone.stream().anyMatch(was -> isHarmless(false, was, is))));
    }

    private boolean isHarmless(boolean whenSent, Place old, Place now) {
        AtomicBoolean harmless = new AtomicBoolean(true);
        new SchemaComparison(whenSent, !whenSent, true, change -> harmless.set(false), check).compare(old, now);
        return harmless.get();
    }

    private void changed(Place old, Place now, boolean narrower, boolean wider) {
        if (sent && narrower) {
            note.accept(now.mistake(fromTo(old, now) + ", so a consumer may send what is no longer allowed"));
        } else if (received && wider) {
            note.accept(now.mistake(fromTo(old, now) + ", so a consumer may receive what it does not expect"));
        }
    }

    private static String fromTo(Place old, Place now) {
        if (!now.exists()) {
            return "is removed";
        }
        return old.exists() ? "changes from " + shown(old) + " to " + shown(now) : "is new, as " + shown(now);
    }

    private static String shown(Place place) {
        return Refusal.quote(place.isText() ? place.text() : Json.text(place.value()));
    }

    private static boolean isSame(Place one, Place other) {
        return one.exists() == other.exists() && key(one).equals(key(other));
    }

    /** Equal for equal values, however a number is written. */
    private static String key(Place place) {
        JsonNode value = place.value();
        return value.isNumber() ? value.decimalValue().stripTrailingZeros().toString() : Json.text(value);
    }
}
