package dev.wotdir.api.graphql;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import dev.wotdir.search.Budget;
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

/** Bounds the depth, the page sizes and the cost of an operation before anything runs, aliases and fragments included. */
final class Cost {
    static final int USUAL_FIRST = 50;

    /** How long any list but a page is taken to be. The operation's budget bounds what it really is. */
    private static final int USUAL_LIST = 3;

    private static final int SEARCH = 50_000;
    private static final int ROOT_FIELD = 1000;
    private static final Set<String> SEARCHES =
            Set.of("jsonPath", "xPath", "sparql", "facets", "validate", "instantiate");

    /** Fields below the root that cost statements of their own. */
    private static final Set<String> READS = Set.of("things", "tm", "totalCount");

    /**
     * A cost counts as a double, which cannot overflow.
     *
     * @param perThing what a selection on a page costs again for each Thing in it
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

    Cost(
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
            throw Budget.exceeded(
                    "The query is " + size.depth() + " fields deep; the limit is " + settings.graphqlMaxDepth() + ".");
        }
        if (size.cost() > settings.graphqlMaxCost()) {
            throw Budget.exceeded(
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

    /** Measured once. An unknown fragment or a cycle counts as nothing here, and fails validation next. */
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
        double below = name.equals("things")
                ? inner.cost() + Math.max(1, first(field)) * inner.perThing()
                : (listFields.contains(name) ? USUAL_LIST : 1) * inner.cost();
        double own = !root && !READS.contains(name)
                ? 1
                : SEARCHES.contains(name) ? SEARCH : name.equals("things") ? 10 * ROOT_FIELD : ROOT_FIELD;
        return new Size(1 + inner.depth(), own + below, 0);
    }

    private double first(Field field) {
        double first = field.getArguments().stream()
                .filter(argument -> argument.getName().equals("first"))
                .map(Argument::getValue)
                .mapToDouble(this::number)
                .findFirst()
                .orElse(USUAL_FIRST);
        if (first < 0) {
            throw Refusal.invalid("first must not be negative.");
        }
        if (first > settings.graphqlMaxFirst()) {
            throw Budget.exceeded("first may be at most " + settings.graphqlMaxFirst() + ".");
        }
        return first;
    }

    private double number(@Nullable Value<?> value) {
        if (value instanceof VariableReference variable) {
            return variables.has(variable.getName())
                    ? variables.path(variable.getName()).asDouble(USUAL_FIRST)
                    : operation.getVariableDefinitions().stream()
                            .filter(definition -> definition.getName().equals(variable.getName()))
                            .mapToDouble(definition -> number(definition.getDefaultValue()))
                            .findFirst()
                            .orElse(USUAL_FIRST);
        }
        return value instanceof IntValue literal ? literal.getValue().doubleValue() : USUAL_FIRST;
    }
}
