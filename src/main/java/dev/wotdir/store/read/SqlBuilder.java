package dev.wotdir.store.read;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.td.SearchTerms;
import dev.wotdir.td.ThingId;
import dev.wotdir.td.Timestamps;
import dev.wotdir.thing.Visibility;
import dev.wotdir.thing.page.Condition;
import io.vertx.sqlclient.Tuple;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Builds SQL from fixed fragments and collects the values to bind, so that no value becomes SQL text. */
public final class SqlBuilder {
    private final List<Object> values = new ArrayList<>();
    private boolean usesAddedTerms;
    private boolean usesModified;
    private boolean testsOneRow;

    /** Adds a value, and returns its placeholder. */
    public String bind(Object value) {
        values.add(value);
        return "$" + values.size();
    }

    public Tuple values() {
        return Tuple.from(values);
    }

    /** Notes that the statement reads a list of the search terms. */
    void uses(String list) {
        usesAddedTerms |= SearchTerms.ADDED_LISTS.contains(list);
    }

    /** Whether the result would lack Things with outdated terms, as an expression. Call it after the conditions. */
    String isIncomplete() {
        return usesAddedTerms ? OutdatedTerms.EXIST : "false";
    }

    /** Whether a renewal can change what the conditions so far keep. */
    boolean dependsOnRenewals() {
        return usesModified;
    }

    /** A condition on a column of namespace names. With one name it is an equality, so an index gives its order. */
    public String visible(String column, Visibility visibility) {
        Set<String> names = visibility.namespaces();
        if (visibility.isAll()) {
            return "true";
        }
        return names.size() == 1
                ? column + " = " + bind(names.iterator().next())
                : column + " = ANY (" + bind(names.toArray(String[]::new)) + ")";
    }

    /**
     * The condition for the rows of {@code live_thing} that are visible and pass a filter.
     *
     * @param checkLast writes the namespaces in a form that has no index, so that the plan is that for all Things
     */
    String where(Visibility visibility, boolean checkLast, Condition filter) {
        if (visibility.isAll()) {
            return where(filter);
        }
        String visible = checkLast
                ? "array_position(%s::text[], namespace) IS NOT NULL"
                        .formatted(bind(visibility.namespaces().toArray(String[]::new)))
                : visible("namespace", visibility);
        return visible + " AND " + where(filter);
    }

    /** The condition for one row with a key, an id and types, in a form that reads no index of all Things. */
    String whereForOne(Condition filter) {
        testsOneRow = true;
        String condition = where(filter);
        testsOneRow = false;
        return condition;
    }

    private String where(Condition condition) {
        if (condition instanceof Condition.All all) {
            return join(all.parts(), " AND ", "true");
        } else if (condition instanceof Condition.Any any) {
            return any.parts().stream().allMatch(Condition.InBox.class::isInstance)
                    ? inDigest(any.parts().stream()
                            .map(box -> inBox((Condition.InBox) box))
                            .collect(Collectors.joining(" OR ")))
                    : join(any.parts(), " OR ", "false");
        } else if (condition instanceof Condition.HasType has) {
            return "types @> " + json(Json.array().add(has.type()));
        } else if (condition instanceof Condition.HasTerms has) {
            String terms = json(terms(has.list(), has.terms()));
            return inDigest("terms @> " + (SearchTerms.ADDED_LISTS.contains(has.list()) ? opaque(terms) : terms));
        } else if (condition instanceof Condition.HasAnyTerm has) {
            Stream<String> each = has.terms().stream().map(term -> Json.text(terms(has.list(), List.of(term))));
            return inDigest("terms @> ANY (" + bind(each.toArray(String[]::new)) + "::text[]::jsonb[])");
        } else if (condition instanceof Condition.BeginsWith begins) {
            return beginsWith(begins);
        } else if (condition instanceof Condition.Modified modified) {
            return modified(modified);
        } else if (condition instanceof Condition.InBox box) {
            return inDigest(inBox(box));
        } else if (condition instanceof Condition.Within within) {
            return within(within);
        } else if (condition instanceof Condition.HasKey has) {
            return "key = ANY (" + bind(has.keys().toArray(Long[]::new)) + ")";
        } else if (condition instanceof Condition.HasId has) {
            return "id = ANY (" + bind(has.ids().stream().map(ThingId::value).toArray(String[]::new)) + ")";
        } else if (condition instanceof Condition.HasValue has) {
            JsonNode nested = has.value();
            for (int i = has.path().size() - 1; i >= 0; i--) {
                nested = Json.object().set(has.path().get(i), nested);
            }
            return "doc @> " + json(nested);
        } else if (condition instanceof Condition.HasComplexMember has) {
            // As an array of keys, so that an OR with HasValue can use the indexes of both.
            String member = opaque(json(terms(SearchTerms.COMPLEX, List.of(SearchTerms.letters(has.name())))));
            return "key = ANY (ARRAY(SELECT key FROM digest WHERE terms @> %s OR %s))"
                    .formatted(member, OutdatedTerms.OUTDATED);
        }
        List<String> path = ((Condition.HasMember) condition).path();
        String indexed = where(new Condition.HasTerms(SearchTerms.MEMBERS, List.of(SearchTerms.member(path))));
        return path.size() <= SearchTerms.MEMBER_DEPTH
                ? indexed
                : "(" + indexed + " AND doc #> " + bind(path.toArray(String[]::new)) + " IS NOT NULL)";
    }

    private JsonNode terms(String list, Collection<String> wanted) {
        uses(list);
        ObjectNode terms = Json.object();
        wanted.forEach(terms.putArray(list)::add);
        return terms;
    }

    /** Words have only letters, digits and marks, so they need no escaping in a tsquery or a pattern. */
    private String beginsWith(Condition.BeginsWith begins) {
        String byId = "id >= %1$s AND id < %1$s || chr(1114111)".formatted(opaque(bind(begins.idPrefix()) + "::text"));
        if (begins.wordPrefixes().isEmpty()) {
            return testsOneRow ? "(" + byId + ")" : "key IN (SELECT key FROM thing WHERE " + byId + ")";
        }
        usesAddedTerms = true;
        String[] patterns =
                begins.wordPrefixes().stream().map(word -> "% " + word + "%").toArray(String[]::new);
        String byWords = "' ' || (terms ->> 'find') LIKE ALL (%s::text[])".formatted(bind(patterns));
        if (testsOneRow) {
            return "(%s OR %s)".formatted(byId, inDigest(byWords));
        }
        String query =
                begins.wordPrefixes().stream().map(word -> "'" + word + "':*").collect(Collectors.joining(" & "));
        return """
                key = ANY (ARRAY(
                    SELECT key FROM thing WHERE %s UNION ALL SELECT key FROM digest WHERE find_words(terms) @@ %s
                    UNION ALL SELECT key FROM digest WHERE find_words(terms) @@ '*'::tsquery AND %s))
                """.formatted(byId, opaque(bind(query) + "::text::tsquery"), byWords);
    }

    /** Always with both bounds: the planner takes an open range for a third of the Things, and reads them all. */
    private String modified(Condition.Modified modified) {
        usesModified = true;
        String within = "modified >= %s AND modified < %s"
                .formatted(
                        time(modified.since().orElse(Instant.EPOCH)),
                        time(modified.before().orElse(Timestamps.LATEST)));
        return testsOneRow ? "(SELECT " + within + " FROM lease WHERE key = live_thing.key)" : within;
    }

    private String time(Instant time) {
        return opaque(bind(time.atOffset(ZoneOffset.UTC)) + "::timestamptz");
    }

    private String join(List<Condition> parts, String operator, String ifNone) {
        return parts.isEmpty()
                ? ifNone
                : parts.stream().map(this::where).collect(Collectors.joining(operator, "(", ")"));
    }

    private String json(JsonNode value) {
        return bind(Json.text(value)) + "::text::jsonb";
    }

    /**
     * Hides a value from the planner. In a large directory it would otherwise plan each query anew for its values, which
     * takes longer than finding a few Things.
     */
    private static String opaque(String value) {
        return "(SELECT " + value + ")";
    }

    private String inDigest(String condition) {
        return testsOneRow
                ? "(SELECT " + condition + " FROM digest WHERE key = live_thing.key)"
                : "key IN (SELECT key FROM digest WHERE " + condition + ")";
    }

    private String inBox(Condition.InBox box) {
        return "place <@ box(point(%s, %s), point(%s, %s))"
                .formatted(bind(box.west()), bind(box.south()), bind(box.east()), bind(box.north()));
    }

    /** The haversine formula. */
    private String within(Condition.Within within) {
        return """
                (SELECT sind((place[1] - %1$s) / 2) ^ 2 + cosd(place[1]) * cosd(%1$s) * sind((place[0] - %2$s) / 2) ^ 2
                 FROM digest WHERE digest.key = live_thing.key) <= %3$s
                """.formatted(
                        bind(within.centre().latitude()),
                        bind(within.centre().longitude()),
                        bind(within.radians() >= Math.PI ? 2 : Math.pow(Math.sin(within.radians() / 2), 2)));
    }
}
