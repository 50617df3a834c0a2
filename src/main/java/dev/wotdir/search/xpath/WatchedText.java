package dev.wotdir.search.xpath;

import dev.wotdir.search.Budget;
import java.util.function.IntPredicate;
import net.sf.saxon.str.UnicodeString;
import net.sf.saxon.z.IntIterator;

/** The input of a regular expression. Every read checks the budget, and every substring must fit in it. */
final class WatchedText extends UnicodeString {
    private final UnicodeString text;
    private final long addedToEachPiece;
    private final Budget budget;
    private long cut;

    WatchedText(UnicodeString text, long addedToEachPiece, Budget budget) {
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
