package dev.wotdir.thing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import dev.wotdir.json.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The byte offsets of the top-level members of a JSON object, in the compact text that the directory stores. */
final class MemberOffsets {
    /** With more members than this, an outline would take much memory, and be slow to search. */
    private static final int MAX_MEMBERS = 64;

    /** The start and the end of each value. */
    private final int[] bounds;

    private MemberOffsets(int[] bounds) {
        this.bounds = bounds;
    }

    /** Returns an empty outline for an object with too many members. */
    static MemberOffsets of(byte[] trusted) {
        int[] bounds = new int[2 * MAX_MEMBERS];
        int filled = 0;
        try (JsonParser parser = Json.parser(trusted)) {
            parser.nextToken();
            while (parser.nextFieldName() != null) {
                if (filled == bounds.length) {
                    return new MemberOffsets(new int[0]);
                }
                parser.nextToken();
                bounds[filled++] = (int) parser.currentTokenLocation().getByteOffset();
                parser.skipChildren().finishToken();
                bounds[filled++] = (int) parser.currentLocation().getByteOffset();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new MemberOffsets(Arrays.copyOf(bounds, filled));
    }

    int size() {
        return bounds.length / 2;
    }

    /** Each name is in quotes, between a brace or a comma and a colon. */
    List<String> names(byte[] text) {
        List<String> names = new ArrayList<>(size());
        for (int member = 0; member < size(); member++) {
            int from = (member == 0 ? 0 : end(member - 1)) + 1;
            int to = start(member) - 1;
            String written = new String(text, from + 1, to - from - 2, UTF_8);
            boolean plain = written.indexOf('\\') < 0;
            names.add(plain ? written : Json.read(text, from, to).textValue());
        }
        return names;
    }

    int start(int member) {
        return bounds[2 * member];
    }

    int end(int member) {
        return bounds[2 * member + 1];
    }
}
