package dev.wotdir.search.xpath;

import dev.wotdir.search.QueryBudget;
import dev.wotdir.search.xpath.prefilter.XPathPrefilter;
import dev.wotdir.thing.page.Condition;
import java.io.Writer;
import java.util.List;
import net.sf.saxon.Configuration;
import net.sf.saxon.Version;
import net.sf.saxon.expr.Expression;
import net.sf.saxon.expr.StaticContext;
import net.sf.saxon.expr.parser.OptimizerOptions;
import net.sf.saxon.expr.parser.TypeChecker;
import net.sf.saxon.expr.parser.XPathParser;
import net.sf.saxon.lib.StandardLogger;
import net.sf.saxon.regex.RegularExpression;
import net.sf.saxon.str.UnicodeString;
import net.sf.saxon.trans.XPathException;

/** Saxon's configuration for one query: no access to anything outside, no output, and the query's budget. */
final class Sandbox extends Configuration {
    private static final String UNICODE_COLLATION = "http://www.w3.org/2013/collation/UCA";

    private final QueryBudget budget;
    private Condition prefilter = Condition.ALWAYS;

    Sandbox(QueryBudget budget) {
        this.budget = budget;
        setLogger(new StandardLogger(Writer.nullWriter()));
        setResourceResolver(request -> {
            throw new XPathException("A query cannot read other resources.");
        });
        // Saxon's own collation URIs can name a class to load.
        setCollationURIResolver((uri, config) ->
                uri.startsWith(UNICODE_COLLATION) ? Version.platform.makeUcaCollator(uri, config) : null);
        // Moving a sequence out of a loop would keep all of it in memory, without charging the budget.
        optimizerOptions = optimizerOptions.except(new OptimizerOptions(OptimizerOptions.LOOP_LIFTING));
    }

    /** The TDs that the query needs, once it has been parsed. */
    Condition prefilter() {
        return prefilter;
    }

    @Override
    public XPathParser newExpressionParser(String language, boolean updating, StaticContext scope) {
        return new XPathParser(scope) {
            @Override
            public Expression parse(String query, int start, int terminator, StaticContext context)
                    throws XPathException {
                try {
                    Expression parsed = super.parse(query, start, terminator, context);
                    prefilter = XPathPrefilter.of(parsed);
                    return new Checkpoints(budget).addTo(parsed);
                } catch (XPathException e) {
                    throw e.maybeWithLocation(makeLocation());
                }
            }
        };
    }

    @Override
    public TypeChecker getTypeChecker(boolean backwardsCompatible) {
        return new TypeChecker() {
            @Override
            public Expression makeGeneralComparison(Expression left, int operator, Expression right) {
                return new LenientComparison(left, operator, right, budget);
            }
        };
    }

    @Override
    public RegularExpression compileRegularExpression(
            UnicodeString pattern, String flags, String language, List<String> warnings) throws XPathException {
        return new StoppableRegex(pattern, flags, language, budget);
    }
}
