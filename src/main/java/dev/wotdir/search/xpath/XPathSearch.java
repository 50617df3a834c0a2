package dev.wotdir.search.xpath;

import dev.wotdir.Refusal;
import dev.wotdir.Shortening;
import dev.wotdir.access.Caller;
import dev.wotdir.directory.Catalog;
import dev.wotdir.search.QueryBudget;
import dev.wotdir.search.QueryPool;
import dev.wotdir.search.QueryResult;
import dev.wotdir.search.StoredTds;
import dev.wotdir.search.TdSequence;
import dev.wotdir.thing.page.Condition;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.function.Function;
import net.sf.saxon.expr.parser.Loc;
import net.sf.saxon.expr.parser.XPathParser;
import net.sf.saxon.functions.FunctionLibraryList;
import net.sf.saxon.om.NamespaceUri;
import net.sf.saxon.om.SequenceIterator;
import net.sf.saxon.om.StructuredQName;
import net.sf.saxon.sxpath.IndependentContext;
import net.sf.saxon.sxpath.XPathDynamicContext;
import net.sf.saxon.sxpath.XPathEvaluator;
import net.sf.saxon.sxpath.XPathExpression;
import net.sf.saxon.sxpath.XPathVariable;
import net.sf.saxon.trans.UncheckedXPathException;
import net.sf.saxon.trans.XPathException;

/** Answers XPath 3.1 queries over TDs. */
@Singleton
public class XPathSearch {
    private static final int MAX_MESSAGE_LENGTH = 500;

    private final QueryPool pool;
    private final Catalog catalog;

    XPathSearch(QueryPool pool, Catalog catalog) {
        this.pool = pool;
        this.catalog = catalog;
    }

    public Uni<QueryResult> run(Caller caller, String query) {
        return pool.answer(caller, query, (budget, out) -> {
            run(query, condition -> new StoredTds(catalog, caller, condition, budget), budget, out);
        });
    }

    /**
     * Writes the query's items as one JSON array. Blocks until it is done or the budget ends.
     *
     * @throws Refusal if the query is wrong or too expensive
     */
    static void run(String query, Function<Condition, TdSequence> tds, QueryBudget budget, QueryResult out) {
        try {
            new ResultWriter(out).writeArray(evaluate(query, tds, budget));
        } catch (XPathException e) {
            budget.check();
            throw refusal(e);
        } catch (RuntimeException e) {
            budget.check();
            throw unwrapped(e);
        }
    }

    private static SequenceIterator evaluate(String query, Function<Condition, TdSequence> tds, QueryBudget budget)
            throws XPathException {
        var sandbox = new Sandbox(budget);
        var functions = new FunctionLibraryList();
        functions.addFunctionLibrary(new AllowedFunctions(sandbox, budget));

        var scope = new IndependentContext(sandbox);
        scope.setXPathLanguageLevel(31);
        scope.setFunctionLibrary(functions);
        // Without this location, errors in the query would have no line and column.
        scope.setContainingLocation(new Loc(null, 1, 1));
        scope.setWarningHandler((message, location) -> {});
        scope.declareNamespace("fn", NamespaceUri.FN);
        scope.declareNamespace("map", NamespaceUri.MAP_FUNCTIONS);
        scope.declareNamespace("array", NamespaceUri.ARRAY_FUNCTIONS);
        scope.declareNamespace("math", NamespaceUri.MATH);
        scope.declareNamespace("xs", NamespaceUri.SCHEMA);
        XPathVariable variable = scope.declareVariable(NamespaceUri.NULL, "things");

        var compiler = new XPathEvaluator(sandbox);
        compiler.setStaticContext(scope);
        XPathExpression expression = compiler.createExpression(query);
        new Checkpoints(budget).addToSorts(expression.getInternalExpression());

        var things = new TdCache(tds.apply(sandbox.prefilter()), budget);
        XPathDynamicContext context = expression.createDynamicContext(new RootNode(sandbox, things, budget));
        // Restrict function-lookup too: it searches the executable's library, which has all of Saxon's functions.
        context.getXPathContextObject().getController().getExecutable().setFunctionLibrary(functions);
        context.setVariable(variable, JsonArray.of(things));
        return expression.iterate(context);
    }

    /** Saxon wraps the exceptions that our code throws. */
    private static RuntimeException unwrapped(RuntimeException thrown) {
        for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
            if (cause instanceof Refusal refusal) {
                return refusal;
            }
            if (cause instanceof UncheckedXPathException unchecked) {
                return refusal(unchecked.getXPathException());
            }
        }
        return thrown;
    }

    private static Refusal refusal(XPathException error) {
        if (error instanceof XPathException.StackOverflow) {
            return Refusal.tooExpensive("The query recurses too deeply.");
        }
        String message =
                Shortening.withEllipsis(String.valueOf(error.getMessage()).strip(), MAX_MESSAGE_LENGTH);
        StructuredQName code = error.getErrorCodeQName();
        return Refusal.invalid(
                "XPath error" + (code == null ? "" : " " + code.getLocalPart()) + place(error) + ": " + message);
    }

    /** Saxon counts lines from 0, and on the first line columns too. */
    private static String place(XPathException error) {
        if (error.getLocator() instanceof XPathParser.NestedLocation at) {
            int line = Math.max(at.getLocalLineNumber(), 0);
            return " at line " + (line + 1) + ", column " + Math.max(1, at.getColumnNumber() + (line == 0 ? 1 : 0));
        }
        return "";
    }
}
