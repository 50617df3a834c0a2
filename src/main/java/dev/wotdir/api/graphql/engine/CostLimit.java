package dev.wotdir.api.graphql.engine;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import dev.wotdir.thing.page.Grid;
import graphql.language.Argument;
import graphql.language.Document;
import graphql.language.Field;
import graphql.language.FragmentDefinition;
import graphql.language.FragmentSpread;
import graphql.language.InlineFragment;
import graphql.language.IntValue;
import graphql.language.OperationDefinition;
import graphql.language.Selection;
import graphql.language.SelectionSet;
import graphql.language.Value;
import graphql.language.VariableReference;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Limits the depth, page sizes and cost of an operation before it runs, including aliases and fragments. */
public final class CostLimit {
    public static final int DEFAULT_FIRST = 50;

    /** The assumed length of any list other than a page. The memory budget limits its real length. */
    private static final int ASSUMED_LIST_SIZE = 3;

    private static final int SEARCH = 50_000;
    private static final int ROOT_FIELD = 1000;
    private static final Set<String> SEARCHES = Set.of(
            "jsonPath",
            "xPath",
            "sparql",
            "facets",
            "clusters",
            "validate",
            "convertWebThing",
            "assertions",
            "instantiate",
            "batch",
            "eraseHistory");

    private static final Set<String> PAGES = Set.of("things", "history");

    /** Nested fields that need their own database statements. */
    private static final Set<String> READS = Set.of("things", "tm", "totalCount", "thingModel", "placeholders");

    /**
     * The cost is a double, so that it cannot overflow.
     *
     * @param perThing the cost that is repeated for each Thing on a page
     */
    private record Size(int depth, double cost, double perThing) {
        static final Size NOTHING = new Size(0, 0, 0);

        Size beside(Size other) {
            return new Size(Math.max(depth, other.depth), cost + other.cost, perThing + other.perThing);
        }
    }

    private final Settings settings;
    private final Set<String> listFields;
    private final OperationDefinition operation;
    private final JsonNode variables;
    private final Map<String, FragmentDefinition> fragments = new HashMap<>();
    private final Map<List<Object>, Size> measured = new HashMap<>();

    CostLimit(
            Settings settings,
            Set<String> listFields,
            Document document,
            OperationDefinition operation,
            JsonNode variables) {
        this.settings = settings;
        this.listFields = listFields;
        this.operation = operation;
        this.variables = variables;
        document.getDefinitionsOfType(FragmentDefinition.class)
                .forEach(fragment -> fragments.put(fragment.getName(), fragment));
    }

    /** Throws a {@link Refusal} if the operation is past a limit. */
    void check() {
        Size size = of(operation.getSelectionSet(), true);
        if (size.depth() > settings.graphqlMaxDepth()) {
            throw Refusal.tooExpensive(
                    "The query is " + size.depth() + " fields deep; the limit is " + settings.graphqlMaxDepth() + ".");
        }
        if (size.cost() > settings.graphqlMaxCost()) {
            throw Refusal.tooExpensive(
                    "The query costs " + (long) size.cost() + "; the limit is " + settings.graphqlMaxCost() + ".");
        }
    }

    private Size of(@Nullable SelectionSet selections, boolean root) {
        Size size = Size.NOTHING;
        for (Selection<?> selection : selections == null ? List.<Selection<?>>of() : selections.getSelections()) {
            if (selection instanceof Field field) {
                size = size.beside(of(field, root));
            } else if (selection instanceof InlineFragment inline) {
                size = size.beside(of(inline.getSelectionSet(), root));
            } else if (selection instanceof FragmentSpread spread) {
                size = size.beside(ofFragment(spread.getName(), root));
            }
        }
        return size;
    }

    /** Each fragment is measured once. An unknown or cyclic one counts as nothing, since validation refuses it. */
    private Size ofFragment(String name, boolean root) {
        FragmentDefinition fragment = fragments.get(name);
        Size known = measured.putIfAbsent(List.of(name, root), Size.NOTHING);
        if (known != null || fragment == null) {
            return Objects.requireNonNullElse(known, Size.NOTHING);
        }
        Size size = of(fragment.getSelectionSet(), root);
        measured.put(List.of(name, root), size);
        return size;
    }

    private Size of(Field field, boolean root) {
        String name = field.getName();
        Size inner = of(field.getSelectionSet(), false);
        if (name.startsWith("__")) {
            return new Size(1, 1 + inner.cost(), 0); // graphql-java bounds introspection by rules of its own
        }
        if (name.equals("nodes") || name.equals("edges")) {
            return new Size(1 + inner.depth(), 1, inner.cost());
        }
        double below = PAGES.contains(name)
                ? inner.cost()
                        + Math.max(1, Math.max(size(field, "first", DEFAULT_FIRST), size(field, "last", 0)))
                                * inner.perThing()
                : listSize(name) * inner.cost();
        double own = !root && !READS.contains(name)
                ? 1
                : SEARCHES.contains(name) ? SEARCH : PAGES.contains(name) ? 10 * ROOT_FIELD : ROOT_FIELD;
        return new Size(1 + inner.depth(), own + below, 0);
    }

    private int listSize(String name) {
        return name.equals("clusters") ? Grid.MAX_CLUSTERS : listFields.contains(name) ? ASSUMED_LIST_SIZE : 1;
    }

    private double size(Field field, String name, int ifAbsent) {
        double size = field.getArguments().stream()
                .filter(argument -> argument.getName().equals(name))
                .map(Argument::getValue)
                .mapToDouble(value -> number(value, ifAbsent))
                .findFirst()
                .orElse(ifAbsent);
        if (size < 0) {
            throw Refusal.invalid(name + " must not be negative.");
        }
        if (size > settings.graphqlMaxFirst()) {
            throw Refusal.tooExpensive(name + " may be at most " + settings.graphqlMaxFirst() + ".");
        }
        return size;
    }

    private double number(@Nullable Value<?> value, int ifAbsent) {
        if (value instanceof VariableReference variable) {
            return variables.has(variable.getName())
                    ? variables.path(variable.getName()).asDouble(ifAbsent)
                    : operation.getVariableDefinitions().stream()
                            .filter(definition -> definition.getName().equals(variable.getName()))
                            .mapToDouble(definition -> number(definition.getDefaultValue(), ifAbsent))
                            .findFirst()
                            .orElse(ifAbsent);
        }
        return value instanceof IntValue literal ? literal.getValue().doubleValue() : ifAbsent;
    }
}
