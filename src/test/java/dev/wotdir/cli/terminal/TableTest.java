package dev.wotdir.cli.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wotdir.cli.terminal.Table.Column;
import dev.wotdir.cli.terminal.Table.Fit;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TableTest {
    private static final List<Column> COLUMNS = List.of(
            new Column("ID", Fit.WHOLE),
            new Column("TITLE", Fit.TEXT),
            new Column("TYPE", Fit.OPTIONAL),
            new Column("TIME", Fit.EXTRA));

    private static final List<String> ROW =
            List.of("urn:example:lamp", "The lamp in the entrance hall", "saref:LightSwitch", "2026-03-01");

    private static List<String> printed(OptionalInt screen, List<List<String>> rows) {
        List<String> lines = new ArrayList<>();
        Table table = new Table(
                COLUMNS,
                screen,
                line -> lines.add(line.stream().map(Style.Span::text).collect(Collectors.joining())));
        rows.forEach(row -> table.add(row.stream().map(Style.PLAIN::of).toList()));
        table.finish();
        return lines;
    }

    private static String rowAt(int columns) {
        return printed(OptionalInt.of(columns), List.of(ROW)).get(1);
    }

    @Test
    void textIsCutFirstThenColumnsAreLeftOutAndTheIdIsCutLast() {
        assertThat(rowAt(78)).isEqualTo(String.join("  ", ROW));
        assertThat(rowAt(70)).isEqualTo("urn:example:lamp  The lamp in the entr…  saref:LightSwitch  2026-03-01");
        assertThat(rowAt(55)).isEqualTo("urn:example:lamp  The lamp in the e…  saref:LightSwitch");
        assertThat(rowAt(40)).isEqualTo("urn:example:lamp  The lamp in the entra…");
        assertThat(rowAt(24)).isEqualTo("urn:exampl…  The lamp i…");
    }

    @Test
    void inAPipeNothingIsCutAndWideCharactersStayAligned() {
        String long200 = "x".repeat(200);

        assertThat(printed(
                        OptionalInt.empty(),
                        List.of(List.of("廊下🙂", "e\u0301", "a\nb", long200), List.of("a", "", "c", "d"))))
                .containsExactly(
                        "ID      TITLE  TYPE  TIME", "廊下🙂  e\u0301      a b   " + long200, "a       -      c     d");
    }

    @Test
    void noLineIsWiderThanTheTerminal() {
        Random random = new Random(1);
        List<String> pieces = List.of("a", "ü", "廊", "🙂", "\u0301", "\t", "\u001B", " ");
        for (int round = 0; round < 300; round++) {
            int columns = 10 + random.nextInt(150);
            List<List<String>> rows = Stream.generate(() -> Stream.generate(
                                    () -> random.ints(random.nextInt(90), 0, pieces.size())
                                            .mapToObj(pieces::get)
                                            .collect(Collectors.joining()))
                            .limit(COLUMNS.size())
                            .toList())
                    .limit(3)
                    .toList();

            assertThat(printed(OptionalInt.of(columns), rows))
                    .hasSize(4)
                    .allMatch(line -> TextWidth.of(line) <= columns && !line.contains("\u001B"));
        }
    }
}
