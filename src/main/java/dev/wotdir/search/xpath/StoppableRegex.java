package dev.wotdir.search.xpath;

import dev.wotdir.search.Budget;
import net.sf.saxon.regex.ARegularExpression;
import net.sf.saxon.regex.RegexIterator;
import net.sf.saxon.str.UnicodeString;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.tree.iter.AtomicIterator;

/** A regular expression that checks the budget whenever it looks at its input. */
final class StoppableRegex extends ARegularExpression {
    private final Budget budget;

    StoppableRegex(UnicodeString pattern, String flags, String language, Budget budget) throws XPathException {
        super(pattern, flags, language, null, null);
        this.budget = budget;
    }

    @Override
    public boolean matches(UnicodeString input) {
        return super.matches(new WatchedText(input, 0, budget));
    }

    @Override
    public boolean containsMatch(UnicodeString input) {
        return super.containsMatch(new WatchedText(input, 0, budget));
    }

    @Override
    public AtomicIterator tokenize(UnicodeString input) {
        return super.tokenize(new WatchedText(input, 0, budget));
    }

    @Override
    public RegexIterator analyze(UnicodeString input) {
        return super.analyze(new WatchedText(input, Tally.ITEM_BYTES, budget));
    }

    @Override
    public UnicodeString replace(UnicodeString input, UnicodeString replacement) throws XPathException {
        UnicodeString result = super.replace(new WatchedText(input, replacement.length(), budget), replacement);
        return result instanceof WatchedText ? input : result;
    }
}
