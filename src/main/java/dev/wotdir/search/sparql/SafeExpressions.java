package dev.wotdir.search.sparql;

import dev.wotdir.Refusal;
import dev.wotdir.search.QueryBudget;
import java.util.List;
import java.util.function.Function;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.shared.JenaException;
import org.apache.jena.sparql.expr.E_Divide;
import org.apache.jena.sparql.expr.E_Function;
import org.apache.jena.sparql.expr.E_Multiply;
import org.apache.jena.sparql.expr.E_Regex;
import org.apache.jena.sparql.expr.E_StrConcat;
import org.apache.jena.sparql.expr.E_StrEncodeForURI;
import org.apache.jena.sparql.expr.E_StrLang;
import org.apache.jena.sparql.expr.E_StrReplace;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprEvalException;
import org.apache.jena.sparql.expr.ExprFunction1;
import org.apache.jena.sparql.expr.ExprFunction2;
import org.apache.jena.sparql.expr.ExprFunctionN;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.expr.ExprTransformCopy;
import org.apache.jena.sparql.expr.NodeValue;

/**
 * Rewrites a query's expressions before anything evaluates them. Extension functions, by which ARQ would load classes
 * and run scripts, are refused. Functions that can take long or grow without bound are put under the budget.
 */
final class SafeExpressions extends ExprTransformCopy {
    static final int MAX_CHARACTERS = 8 << 20;
    private static final int MAX_DIGITS = 10_000;

    private final QueryBudget budget;

    SafeExpressions(QueryBudget budget) {
        this.budget = budget;
    }

    @Override
    public Expr transform(ExprFunctionN function, ExprList arguments) {
        if (function instanceof E_Function named && !named.getFunctionIRI().startsWith(XSDDatatype.XSD + "#")) {
            throw Refusal.invalid("The function <" + named.getFunctionIRI() + "> is not one of SPARQL 1.1.");
        }
        if (function instanceof E_Regex || function instanceof E_StrReplace) {
            RegexFunctions regex = new RegexFunctions(budget);
            regex.checkConstant(arguments, function instanceof E_Regex ? 2 : 3);
            return function instanceof E_Regex
                    ? new Computed("regex", arguments, regex::matches)
                    : new Computed("replace", arguments, regex::replace);
        }
        return function instanceof E_StrConcat
                ? bounded("concat", arguments, MAX_CHARACTERS, function::eval)
                : super.transform(function, arguments);
    }

    @Override
    public Expr transform(ExprFunction2 function, Expr left, Expr right) {
        ExprList arguments = new ExprList(List.of(left, right));
        if (function instanceof E_StrLang) {
            // ARQ checks the tag only when it writes the result, which would fail the whole query instead of one row.
            return new Computed("strlang", arguments, values -> {
                NodeValue tagged = function.eval(values.get(0), languageTag(values.get(1)));
                return NodeValue.makeNode(tagged.asNode());
            });
        }
        Function<List<NodeValue>, NodeValue> result = values -> function.eval(values.get(0), values.get(1));
        return function instanceof E_Multiply || function instanceof E_Divide
                ? bounded(function.getOpName(), arguments, MAX_DIGITS, result)
                : super.transform(function, left, right);
    }

    @Override
    public Expr transform(ExprFunction1 function, Expr argument) {
        return function instanceof E_StrEncodeForURI
                ? bounded("encode", new ExprList(argument), MAX_CHARACTERS, values -> function.eval(values.get(0)))
                : super.transform(function, argument);
    }

    private static NodeValue languageTag(NodeValue tag) {
        if (!tag.asString().matches("\\p{Alpha}{1,8}(?:-\\p{Alnum}{1,8}){0,20}")) {
            throw new ExprEvalException("A language tag is expected");
        }
        return tag;
    }

    private Expr bounded(
            String name, ExprList arguments, int maxCharacters, Function<List<NodeValue>, NodeValue> function) {
        return new Computed(name, arguments, values -> {
            long length = values.stream()
                    .filter(NodeValue::isLiteral)
                    .mapToLong(value -> value.asString().length())
                    .sum();
            budget.checkLength(length, maxCharacters);
            return function.apply(values);
        });
    }

    private static final class Computed extends ExprFunctionN {
        private final String name;
        private final Function<List<NodeValue>, NodeValue> function;

        Computed(String name, ExprList arguments, Function<List<NodeValue>, NodeValue> function) {
            super(name, arguments);
            this.name = name;
            this.function = function;
        }

        @Override
        public NodeValue eval(List<NodeValue> values) {
            try {
                return function.apply(values);
            } catch (ArithmeticException | IllegalArgumentException | JenaException e) {
                throw new ExprEvalException("It has no value for these arguments", e);
            }
        }

        @Override
        public Expr copy(ExprList arguments) {
            return new Computed(name, arguments, function);
        }

        /** ARQ considers two functions equal if their class and arguments are, so the name is compared too. */
        @Override
        public boolean equals(Expr other, boolean bySyntax) {
            return other instanceof Computed computed && name.equals(computed.name) && super.equals(other, bySyntax);
        }
    }
}
