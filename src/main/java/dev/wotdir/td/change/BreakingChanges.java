package dev.wotdir.td.change;

import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.td.AffordanceKind;
import dev.wotdir.td.Part;
import dev.wotdir.td.check.Place;
import dev.wotdir.td.model.Composition;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** Compares two versions of a model by the rule in {@code docs/using/models.md}. */
public final class BreakingChanges {
    private final List<Mistake> found = new ArrayList<>();

    private final Runnable check;

    private BreakingChanges(Runnable check) {
        this.check = check;
    }

    /**
     * At most {@link Mistake#MAX_REPORTED}. A change in a part has a field under {@code tm:submodel}.
     *
     * @param check is called often, and may throw to stop the comparison
     */
    public static List<Mistake> between(Composition before, Composition after, Runnable check) {
        BreakingChanges changes = new BreakingChanges(check);
        changes.compare(before, after, List.of());
        return List.copyOf(changes.found);
    }

    private void note(Mistake change) {
        if (found.size() < Mistake.MAX_REPORTED) {
            found.add(change.shortened());
        }
    }

    private void compare(Composition before, Composition after, List<Object> path) {
        Place old = new Place(before.model().json(), path);
        Place now = new Place(after.model().json(), path);
        Set<String> parents = new HashSet<>(after.unknownParents());
        before.unknownParents().stream()
                .filter(href -> !parents.contains(href))
                .forEach(href -> note(now.at("links")
                        .mistake("no longer extend " + Refusal.quote(href)
                                + ", which is not stored and so cannot be compared")));
        FormComparison forms = new FormComparison(old, now, this::note, check);
        for (AffordanceKind kind : AffordanceKind.values()) {
            compareAffordances(kind, old, now, forms);
        }
        forms.compareThing();
        compareVariables(old, now);
        Map<String, String> hrefs = after.partHrefs();
        before.partHrefs().forEach((name, href) -> {
            Place part = now.at("tm:submodel").at(name);
            if (!hrefs.containsKey(name)) {
                note(part.mistake("is removed"));
            } else if (before.parts().containsKey(name) && after.parts().containsKey(name)) {
                compare(
                        Objects.requireNonNull(before.parts().get(name)),
                        Objects.requireNonNull(after.parts().get(name)),
                        part.path());
            } else if (!href.equals(hrefs.get(name))) {
                note(part.mistake("has another model, and one of the two is not stored and so cannot be compared"));
            }
        });
    }

    private void compareAffordances(AffordanceKind kind, Place oldModel, Place newModel, FormComparison forms) {
        Set<String> wereOptional = new HashSet<>(Json.strings(oldModel.value().path("tm:optional")));
        Set<String> areOptional = new HashSet<>(Json.strings(newModel.value().path("tm:optional")));
        oldModel.at(kind.member()).members().forEach(old -> {
            Place now = newModel.at(kind.member()).at(old.name());
            String pointer = kind.pointer(old.name());
            if (!now.exists()) {
                note(now.mistake("is removed"));
                return;
            }
            if (areOptional.contains(pointer) && !wereOptional.contains(pointer)) {
                note(now.mistake("has become optional"));
            }
            compareAffordance(kind, old, now);
            compareVariables(old, now);
            forms.compare(Part.Kind.valueOf(kind.name()), old, now);
        });
    }

    private void compareAffordance(AffordanceKind kind, Place old, Place now) {
        if (kind == AffordanceKind.PROPERTY) {
            Stream.of("readOnly", "writeOnly").forEach(flag -> requireNotRaised(flag, old, now));
            requireKept("observable", old, now);
            schemas(!isSet("readOnly", old), !isSet("writeOnly", old)).compare(old, now);
            return;
        }
        SchemaComparison.requireSame("tm:ref", old, now, this::note);
        Stream.of("safe", "idempotent").forEach(flag -> requireKept(flag, old, now));
        if (old.value().has("synchronous")) {
            SchemaComparison.requireSame("synchronous", old, now, this::note);
        }
        for (String member : kind.schemaMembers()) {
            boolean sent = !member.equals("output") && !member.equals("data");
            if (old.value().has(member) && now.value().has(member)) {
                schemas(sent, !sent).compare(old.at(member), now.at(member));
            } else if (old.value().has(member)) {
                note(now.at(member).mistake("is removed"));
            } else if (sent && now.value().has(member)) {
                note(now.at(member).mistake("is new, and a consumer does not send it"));
            }
        }
    }

    private static boolean isSet(String flag, Place place) {
        return place.value().path(flag).booleanValue();
    }

    private void requireNotRaised(String flag, Place old, Place now) {
        if (isSet(flag, now) && !isSet(flag, old)) {
            note(now.at(flag).mistake("has become true"));
        } else if (now.at(flag).isText() && !isSet(flag, old)) {
            SchemaComparison.requireSame(flag, old, now, this::note);
        }
    }

    private void requireKept(String flag, Place old, Place now) {
        if (isSet(flag, old) && !isSet(flag, now)) {
            note(now.at(flag).mistake("is no longer true"));
        }
    }

    private void compareVariables(Place old, Place now) {
        old.at("uriVariables").members().forEach(variable -> {
            Place kept = now.at("uriVariables").at(variable.name());
            if (kept.exists()) {
                schemas(true, false).compare(variable, kept);
            } else {
                note(kept.mistake("is removed"));
            }
        });
    }

    private SchemaComparison schemas(boolean sent, boolean received) {
        return new SchemaComparison(sent, received, false, this::note, check);
    }
}
