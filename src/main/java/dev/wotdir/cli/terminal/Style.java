package dev.wotdir.cli.terminal;

/** How a piece of text looks on a terminal. */
public enum Style {
    PLAIN(0),
    BOLD(1),
    DIM(2),
    RED(31),
    GREEN(32),
    YELLOW(33),
    BLUE(34),
    CYAN(36);

    /** A piece of a line. */
    public record Span(String text, Style style) {}

    private final int code;

    Style(int code) {
        this.code = code;
    }

    public Span of(String text) {
        return new Span(text, this);
    }

    /** The word for what happened to a Thing, in its colour. */
    public static Span ofChange(String word) {
        Style style = switch (word) {
            case "created" -> GREEN;
            case "updated", "replaced" -> YELLOW;
            default -> RED;
        };
        return style.of(word);
    }

    String paint(String text) {
        return this == PLAIN ? text : "\u001B[" + code + "m" + text + "\u001B[0m";
    }
}
