package dev.wotdir.search.sparql;

import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.apache.jena.sparql.expr.E_Coalesce;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.lang.sparql_11.SPARQLParser11;
import org.apache.jena.sparql.lang.sparql_11.SPARQLParser11Constants;
import org.apache.jena.sparql.lang.sparql_11.Token;
import org.apache.jena.sparql.lang.sparql_11.TokenMgrError;

/**
 * ARQ's parser compiles a constant pattern in {@code REGEX} or {@code REPLACE} as a Java pattern, and so refuses some
 * valid XPath patterns. Wrapping the pattern in {@code COALESCE(…)} keeps its meaning but avoids that step.
 */
final class HiddenPatterns {
    /** Marks a bracket that does not contain the arguments of those two functions. */
    private static final int OTHER = -1;

    private HiddenPatterns() {}

    /** The query with each pattern wrapped, keeping line numbers. A query that cannot be tokenised is unchanged. */
    static String in(String query) {
        SPARQLParser11 tokens = new SPARQLParser11(new StringReader(query));
        StringBuilder out = new StringBuilder();
        Deque<Integer> argumentNumbers = new ArrayDeque<>(List.of(OTHER));
        int line = 1;
        boolean takesPattern = false;
        try {
            for (Token token = tokens.getNextToken();
                    token.kind != SPARQLParser11Constants.EOF;
                    token = tokens.getNextToken()) {
                out.append("\n".repeat(Math.max(0, token.beginLine - line))).append(' ');
                out.append(rewritten(token.image, takesPattern, argumentNumbers));
                line = token.endLine;
                takesPattern =
                        token.kind == SPARQLParser11Constants.REGEX || token.kind == SPARQLParser11Constants.REPLACE;
            }
        } catch (TokenMgrError malformed) {
            return query;
        }
        return out.toString();
    }

    private static String rewritten(String token, boolean takesPattern, Deque<Integer> argumentNumbers) {
        int argument = argumentNumbers.element();
        if (token.equals("(") || token.equals("{") || token.equals("[")) {
            argumentNumbers.push(takesPattern ? 0 : OTHER);
        } else if ((token.equals(")") || token.equals("}") || token.equals("]")) && argumentNumbers.size() > 1) {
            argumentNumbers.pop();
            return argument == 1 ? ")" + token : token;
        } else if (token.equals(",") && argument != OTHER) {
            argumentNumbers.push(argumentNumbers.pop() + 1);
            return argument == 0 ? ", COALESCE(" : argument == 1 ? ")," : token;
        }
        return token;
    }

    /** The pattern without its {@code COALESCE} wrapper. */
    static Expr revealed(Expr pattern) {
        return pattern instanceof E_Coalesce hidden && hidden.numArgs() == 1 ? hidden.getArg(1) : pattern;
    }
}
