package dev.wotdir.docs;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The README or a page under {@code docs}. {@code docs/developing/building.md} describes the marks in its examples. */
record ManualPage(Path path, String text) {
    private static final Pattern BLOCK = Pattern.compile("(?ms)^ *```([^\n]*)\n(.*?)^ *```$|^<!-- (stop) (.*?) -->$");

    /** A command with its continuation lines, and the output below it. */
    private static final Pattern COMMAND = Pattern.compile("(?m)^\\$ ((?:.*\\\\\n)*.*)\n((?:(?!\\$ ).*\n)*)");

    /** A fenced block with the words after its opening fence, or a {@code stop} comment. */
    record Block(String info, String content) {}

    /** What a reader does. */
    sealed interface Step {}

    record Run(String command, String shown, boolean inBackground) implements Step {}

    record Save(String file, String content) implements Step {}

    record Stop(String command) implements Step {}

    static ManualPage at(Path path) {
        try {
            return new ManualPage(path, Files.readString(path));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static List<ManualPage> all() throws IOException {
        try (Stream<Path> docs = Files.walk(Path.of("docs"))) {
            return Stream.concat(
                            Stream.of(Path.of("README.md")),
                            docs.filter(page -> page.toString().endsWith(".md")).sorted())
                    .map(ManualPage::at)
                    .toList();
        }
    }

    List<Block> blocks() {
        return BLOCK.matcher(text)
                .results()
                .map(found -> found.group(1) == null
                        ? new Block(found.group(3), found.group(4))
                        : new Block(found.group(1), found.group(2)))
                .toList();
    }

    List<Step> steps() {
        return blocks().stream().flatMap(ManualPage::stepsOf).toList();
    }

    static Stream<Step> stepsOf(Block block) {
        if (block.info().equals("stop")) {
            return Stream.of(new Stop(block.content()));
        }
        if (block.info().matches("\\w+ file=\\S+")) {
            return Stream.of(new Save(block.info().replaceFirst(".*=", ""), block.content()));
        }
        return block.info().matches("console( background)?")
                ? COMMAND.matcher(block.content())
                        .results()
                        .map(found -> new Run(
                                found.group(1), found.group(2), block.info().endsWith("background")))
                : Stream.empty();
    }

    /** The text without its blocks and inline code. */
    String prose() {
        return withoutBlocks().replaceAll("`[^`]*`", "");
    }

    private String withoutBlocks() {
        return BLOCK.matcher(text).replaceAll("");
    }

    /** The fragment of each heading, as GitHub makes it. */
    List<String> anchors() {
        return withoutBlocks()
                .lines()
                .filter(line -> line.matches("#+ .*"))
                .map(line -> line.replaceFirst("#+ ", "")
                        .toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\p{L}\\p{N} _-]", "")
                        .replace(' ', '-'))
                .toList();
    }

    @Override
    public String toString() {
        return path.toString();
    }
}
