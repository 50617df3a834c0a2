package dev.wotdir.cli.terminal;

import dev.wotdir.bytes.ControlCharacters;
import dev.wotdir.cli.terminal.Style.Span;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Prints rows in aligned columns. On a terminal it fits the width; in a pipe nothing is cut. A long table is printed in
 * blocks as its rows arrive, and each block has its own widths.
 */
public final class Table {
    private static final int BLOCK_ROWS = 500;
    private static final Pattern BREAKS = Pattern.compile("[\\t\\r\\n]+");
    private static final int GAP = 2;
    private static final int MIN_TEXT_WIDTH = 14;

    /** One very long cell does not widen its column for all rows in a pipe. */
    private static final int MAX_PADDED_WIDTH = 100;

    /** What a column gives up when the terminal is too narrow, in the order in which that happens. */
    public enum Fit {
        /** Is cut, down to a width that can still be read. */
        TEXT,
        /** Is cut like text, and then left out. The last such column goes first. */
        OPTIONAL,
        /** Is left out like that, but never cut. */
        EXTRA,
        /** Is cut only if nothing else helps, since people copy it. */
        WHOLE
    }

    public record Column(String heading, Fit fit) {}

    private final List<Column> columns;
    private final OptionalInt screen;
    private final Consumer<List<Span>> lines;
    private final List<List<Span>> block = new ArrayList<>();
    private long rows;

    public Table(Terminal terminal, List<Column> columns) {
        this(columns, terminal.columns(), terminal::result);
    }

    Table(List<Column> columns, OptionalInt screen, Consumer<List<Span>> lines) {
        this.columns = columns;
        this.screen = screen;
        this.lines = lines;
    }

    public void add(List<Span> cells) {
        if (rows++ == 0) {
            block.add(columns.stream()
                    .map(column -> cell(Style.BOLD.of(column.heading())))
                    .toList());
        }
        block.add(cells.stream().map(Table::cell).toList());
        if (block.size() > BLOCK_ROWS) {
            printBlock();
        }
    }

    /** Prints the remaining rows. A table without rows prints nothing, and returns false. */
    public boolean finish() {
        printBlock();
        return rows > 0;
    }

    private static Span cell(Span given) {
        String text = BREAKS.matcher(given.text()).replaceAll(" ");
        return given.style().of(text.isBlank() ? "-" : ControlCharacters.replaced(text));
    }

    private void printBlock() {
        int[] widths = IntStream.range(0, columns.size())
                .map(column -> block.stream()
                        .mapToInt(row -> TextWidth.of(row.get(column).text()))
                        .max()
                        .orElse(0))
                .map(width -> Math.max(1, Math.min(width, screen.orElse(MAX_PADDED_WIDTH))))
                .toArray();
        int[] fitted = screen.isPresent() ? fit(widths, screen.getAsInt()) : widths;
        block.forEach(row -> lines.accept(line(row, fitted)));
        block.clear();
    }

    /** A column that is left out gets the width 0. */
    private int[] fit(int[] wanted, int available) {
        int[] widths = wanted.clone();
        narrow(widths, available, MIN_TEXT_WIDTH, Fit.TEXT, Fit.OPTIONAL);
        for (int last = wanted.length - 1; last >= 0 && total(widths) > available; last--) {
            if (EnumSet.of(Fit.OPTIONAL, Fit.EXTRA).contains(columns.get(last).fit()) && wanted[last] > 0) {
                int[] fewer = wanted.clone();
                fewer[last] = 0;
                return fit(fewer, available);
            }
        }
        narrow(widths, available, 1, Fit.values());
        return widths;
    }

    /** Takes from the widest column of these kinds, until the table fits or none is above the minimum. */
    private void narrow(int[] widths, int available, int minimum, Fit... kinds) {
        while (total(widths) > available) {
            OptionalInt widest = IntStream.range(0, widths.length)
                    .filter(i -> widths[i] > minimum
                            && Arrays.asList(kinds).contains(columns.get(i).fit()))
                    .reduce((one, other) -> widths[one] > widths[other] ? one : other);
            if (widest.isEmpty()) {
                return;
            }
            widths[widest.getAsInt()]--;
        }
    }

    private static int total(int[] widths) {
        return IntStream.of(widths).map(width -> width == 0 ? 0 : width + GAP).sum() - GAP;
    }

    private List<Span> line(List<Span> row, int[] widths) {
        List<Span> line = new ArrayList<>();
        int padding = 0;
        for (int i = 0; i < widths.length; i++) {
            if (widths[i] > 0) {
                Span cell = row.get(i);
                String text = screen.isPresent() ? TextWidth.cut(cell.text(), widths[i]) : cell.text();
                line.add(Style.PLAIN.of(" ".repeat(padding)));
                line.add(cell.style().of(text));
                padding = GAP + Math.max(0, widths[i] - TextWidth.of(text));
            }
        }
        return line;
    }
}
