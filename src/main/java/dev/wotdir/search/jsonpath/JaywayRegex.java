package dev.wotdir.search.jsonpath;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.jayway.jsonpath.Predicate.PredicateContext;
import com.jayway.jsonpath.internal.filter.Evaluator;
import com.jayway.jsonpath.internal.filter.EvaluatorFactory;
import com.jayway.jsonpath.internal.filter.RelationalOperator;
import com.jayway.jsonpath.internal.filter.ValueNode;
import com.jayway.jsonpath.internal.filter.ValueNodes;
import dev.wotdir.search.GuardedRegex;
import dev.wotdir.search.QueryBudget;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.lang.reflect.Field;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Jayway's {@code =~}, with matching that a deadline can stop. Jayway has no way to replace an operator, so this one
 * is put into its private table.
 */
@RegisterForReflection(targets = {EvaluatorFactory.class, ValueNodes.PatternNode.class})
final class JaywayRegex implements Evaluator {
    private JaywayRegex() {}

    @SuppressWarnings("unchecked")
    static synchronized void install() {
        if (!(EvaluatorFactory.createEvaluator(RelationalOperator.REGEX) instanceof JaywayRegex)) {
            ((Map<RelationalOperator, Evaluator>) field(EvaluatorFactory.class, "evaluators", null))
                    .put(RelationalOperator.REGEX, new JaywayRegex());
        }
    }

    @Override
    public boolean evaluate(ValueNode left, ValueNode right, PredicateContext context) {
        if (left.isPatternNode() == right.isPatternNode()) {
            return false;
        }
        Pattern pattern =
                (Pattern) field(ValueNodes.PatternNode.class, "compiledPattern", left.isPatternNode() ? left : right);
        QueryBudget budget = ((Jayway.Provider) context.configuration().jsonProvider()).budget;
        GuardedRegex regex = new GuardedRegex(pattern.pattern(), pattern.flags(), budget);
        return texts(left.isPatternNode() ? right : left, context)
                .anyMatch(text -> regex.matcher(text).matches());
    }

    /** An array matches if one of its items does. */
    private static Stream<String> texts(ValueNode value, PredicateContext context) {
        if (value.isJsonNode() && value.asJsonNode().parse(context) instanceof ArrayNode array) {
            return array.valueStream().map(JsonNode::asText);
        }
        if (value.isValueListNode()) {
            return value.asValueListNode().getNodes().stream().flatMap(item -> texts(item, context));
        }
        if (value.isStringNode() || value.isNumberNode()) {
            return Stream.of(value.asStringNode().getString());
        }
        return Stream.of(value.isBooleanNode() ? value.toString() : "");
    }

    private static Object field(Class<?> type, String name, @Nullable Object instance) {
        try {
            Field field = type.getDeclaredField(name);
            field.setAccessible(true);
            return field.get(instance);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("This version of Jayway JsonPath has no " + name, e);
        }
    }
}
