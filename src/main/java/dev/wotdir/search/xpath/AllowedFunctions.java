package dev.wotdir.search.xpath;

import dev.wotdir.search.QueryBudget;
import java.util.List;
import java.util.Map;
import java.util.Set;
import net.sf.saxon.Configuration;
import net.sf.saxon.expr.Expression;
import net.sf.saxon.expr.StaticContext;
import net.sf.saxon.expr.StaticFunctionCall;
import net.sf.saxon.functions.ContextAccessorFunction;
import net.sf.saxon.functions.FunctionLibrary;
import net.sf.saxon.functions.FunctionLibraryList;
import net.sf.saxon.functions.MathFunctionSet;
import net.sf.saxon.functions.SystemFunction;
import net.sf.saxon.functions.registry.ConstructorFunctionLibrary;
import net.sf.saxon.functions.registry.XPath31FunctionSet;
import net.sf.saxon.ma.arrays.ArrayFunctionSet;
import net.sf.saxon.ma.map.MapFunctionSet;
import net.sf.saxon.om.FunctionItem;
import net.sf.saxon.om.NamespaceUri;
import net.sf.saxon.om.StructuredQName;
import net.sf.saxon.trans.SymbolicName;
import net.sf.saxon.trans.XPathException;
import org.jspecify.annotations.Nullable;

/** The functions that a query may use: the standard ones that have no access to anything outside. */
final class AllowedFunctions implements FunctionLibrary {
    private static final int MAX_ARGUMENTS = 10_000;

    private static final Set<String> CORE = Set.of("""
            QName abs adjust-date-to-timezone adjust-dateTime-to-timezone adjust-time-to-timezone analyze-string apply
            avg base-uri boolean ceiling codepoint-equal codepoints-to-string collation-key compare concat contains
            contains-token count current-date current-dateTime current-time data dateTime day-from-date
            day-from-dateTime days-from-duration deep-equal default-collation default-language distinct-values
            document-uri element-with-id empty encode-for-uri ends-with error escape-html-uri exactly-one exists false
            filter floor fold-left fold-right for-each for-each-pair format-date format-dateTime format-integer
            format-number format-time function-arity function-lookup function-name generate-id has-children head
            hours-from-dateTime hours-from-duration hours-from-time id idref implicit-timezone in-scope-prefixes
            index-of innermost insert-before iri-to-uri json-to-xml lang last local-name local-name-from-QName
            lower-case matches max min minutes-from-dateTime minutes-from-duration minutes-from-time month-from-date
            month-from-dateTime months-from-duration name namespace-uri namespace-uri-for-prefix
            namespace-uri-from-QName nilled node-name normalize-space normalize-unicode not number one-or-more
            outermost parse-ietf-date parse-json path position prefix-from-QName random-number-generator remove
            replace resolve-QName resolve-uri reverse root round round-half-to-even seconds-from-dateTime
            seconds-from-duration seconds-from-time sort starts-with static-base-uri string string-join string-length
            string-to-codepoints subsequence substring substring-after substring-before sum tail timezone-from-date
            timezone-from-dateTime timezone-from-time tokenize trace translate true unordered upper-case xml-to-json
            year-from-date year-from-dateTime years-from-duration zero-or-one
            """.split("\\s+"));

    private final FunctionLibraryList standard = new FunctionLibraryList();
    private final QueryBudget budget;

    AllowedFunctions(Configuration config, QueryBudget budget) {
        this.budget = budget;
        standard.addFunctionLibrary(XPath31FunctionSet.getInstance());
        standard.addFunctionLibrary(MapFunctionSet.getInstance(31));
        standard.addFunctionLibrary(ArrayFunctionSet.getInstance(31));
        standard.addFunctionLibrary(MathFunctionSet.getInstance());
        standard.addFunctionLibrary(new ConstructorFunctionLibrary(config));
    }

    private static boolean allows(SymbolicName.F function) {
        StructuredQName name = function.getComponentName();
        return function.getArity() <= MAX_ARGUMENTS
                && (!name.hasURI(NamespaceUri.FN) || CORE.contains(name.getLocalPart()));
    }

    @Override
    public boolean isAvailable(SymbolicName.F function, int languageLevel) {
        return allows(function) && standard.isAvailable(function, languageLevel);
    }

    @Override
    public @Nullable Expression bind(
            SymbolicName.F function,
            Expression[] arguments,
            Map<StructuredQName, Integer> keywords,
            StaticContext scope,
            List<String> reasons)
            throws XPathException {
        if (!allows(function)) {
            return null;
        }
        FunctionItem metered = MeteredFunction.isCostly(function.getComponentName()) && isAvailable(function, 31)
                ? getFunctionItem(function, scope)
                : null;
        return metered == null
                ? standard.bind(function, arguments, keywords, scope, reasons)
                : new StaticFunctionCall(metered, arguments);
    }

    @Override
    public @Nullable FunctionItem getFunctionItem(SymbolicName.F function, StaticContext scope) throws XPathException {
        FunctionItem item = allows(function) ? standard.getFunctionItem(function, scope) : null;
        // Saxon binds the focus only to functions whose class it knows.
        boolean needsFocus = item instanceof ContextAccessorFunction
                || (item instanceof SystemFunction builtIn && builtIn.dependsOnContextItem());
        return item == null || needsFocus || function.getArity() == 0 ? item : new MeteredFunction(item, budget);
    }

    @Override
    public FunctionLibrary copy() {
        return this;
    }
}
