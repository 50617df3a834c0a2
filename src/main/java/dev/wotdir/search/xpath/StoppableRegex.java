package dev.wotdir.search.xpath;

import dev.wotdir.search.QueryBudget;
import java.util.function.IntPredicate;
import net.sf.saxon.regex.ARegularExpression;
import net.sf.saxon.regex.RegexIterator;
import net.sf.saxon.str.UnicodeString;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.tree.iter.AtomicIterator;
import net.sf.saxon.z.IntIterator;

/** A regular expression that checks the budget whenever it looks at its input. */
final class StoppableRegex extends ARegularExpression {
    private final QueryBudget budget;

    StoppableRegex(UnicodeString pattern, String flags, String language, QueryBudget budget) throws XPathException {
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
        return super.analyze(new WatchedText(input, SizeCounter.ITEM_BYTES, budget));
    }

    @Override
    public UnicodeString replace(UnicodeString input, UnicodeString replacement) throws XPathException {
        UnicodeString result = super.replace(new WatchedText(input, replacement.length(), budget), replacement);
        return result instanceof WatchedText ? input : result;
    }

    /** The input of a regular expression. Every read checks the budget, and every substring must fit in it. */
    private static final class WatchedText extends UnicodeString {
        private final UnicodeString text;
        private final long addedToEachPiece;
        private final QueryBudget budget;
        private long cut;

        WatchedText(UnicodeString text, long addedToEachPiece, QueryBudget budget) {
            this.text = text.tidy();
            this.addedToEachPiece = addedToEachPiece;
            this.budget = budget;
        }

        @Override
        public long length() {
            budget.check();
            return text.length();
        }

        @Override
        public int codePointAt(long index) {
            budget.check();
            return text.codePointAt(index);
        }

        @Override
        public UnicodeString substring(long start, long end) {
            cut += end - start + addedToEachPiece;
            budget.allow(cut * Character.BYTES);
            return text.substring(start, end);
        }

        @Override
        public int getWidth() {
            return text.getWidth();
        }

        @Override
        public long indexOf(int codePoint, long from) {
            return text.indexOf(codePoint, from);
        }

        @Override
        public long indexWhere(IntPredicate predicate, long from) {
            return text.indexWhere(predicate, from);
        }

        @Override
        public IntIterator codePoints() {
            return text.codePoints();
        }
    }
}
