package dev.wotdir.store.read;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.td.SearchTerms;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Visibility;
import dev.wotdir.thing.page.Condition;
import io.vertx.sqlclient.Tuple;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Builds SQL from fixed fragments and collects the values to bind, so that no value becomes SQL text. */
final class SqlBuilder {
    private final List<Object> values = new ArrayList<>();

    /** Adds a value, and returns its placeholder. */
    String bind(Object value) {
        values.add(value);
        return "$" + values.size();
    }

    Tuple values() {
        return Tuple.from(values);
    }

    /** A condition on a column of namespace names. With one name it is an equality, so an index gives its order. */
    String visible(String column, Visibility visibility) {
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
            ObjectNode terms = Json.object();
            has.terms().forEach(terms.putArray(has.list())::add);
            return inDigest("terms @> " + json(terms));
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
        }
        List<String> path = ((Condition.HasMember) condition).path();
        String indexed = where(new Condition.HasTerms(SearchTerms.MEMBERS, List.of(SearchTerms.member(path))));
        return path.size() <= SearchTerms.MEMBER_DEPTH
                ? indexed
                : "(" + indexed + " AND doc #> " + bind(path.toArray(String[]::new)) + " IS NOT NULL)";
    }

    private String join(List<Condition> parts, String operator, String ifNone) {
        return parts.isEmpty()
                ? ifNone
                : parts.stream().map(this::where).collect(Collectors.joining(operator, "(", ")"));
    }

    private String json(JsonNode value) {
        return bind(Json.text(value)) + "::text::jsonb";
    }

    private static String inDigest(String condition) {
        return "key IN (SELECT key FROM digest WHERE " + condition + ")";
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
