package dev.wotdir.outbound;

import java.util.Optional;

/** Puts Server-Sent Events together from the lines of one stream. */
public final class EventParser {
    /** {@code name} is empty if the event has none. */
    public record ServerEvent(String name, String data) {}

    private final StringBuilder data = new StringBuilder();
    private String name = "";
    private String pendingId = "";
    private String lastId = "";

    /** Takes a line without its end, and returns the event that it completes. */
    public Optional<ServerEvent> take(String line) {
        if (line.isEmpty()) {
            Optional<ServerEvent> event =
                    data.isEmpty() ? Optional.empty() : Optional.of(new ServerEvent(name, data.toString()));
            lastId = pendingId;
            name = "";
            data.setLength(0);
            return event;
        }
        String[] field = line.split(": ?", 2);
        String value = field.length == 2 ? field[1] : "";
        switch (field[0]) {
            case "data" -> data.append(data.isEmpty() ? "" : "\n").append(value);
            case "event" -> name = value;
            // The id goes back in a header.
            case "id" -> pendingId = value.matches("\\p{Graph}{1,200}") ? value : pendingId;
            default -> {}
        }
        return Optional.empty();
    }

    /** The id to resume from, if a whole event had one. */
    public Optional<String> lastId() {
        return lastId.isEmpty() ? Optional.empty() : Optional.of(lastId);
    }

    /** How many characters it holds of an event that is not complete. */
    public int held() {
        return data.length() + name.length();
    }
}
