package dev.wotdir.source;

import dev.wotdir.Refusal;
import dev.wotdir.outbound.Answer;
import java.util.Map;
import java.util.stream.Stream;

/** Finds where a source has its documents, once. Looking again while it is down could find something else. */
final class Locator {
    private static final String WELL_KNOWN = "/.well-known/wot";

    private Locator() {}

    /** An address is tried as it is, and then where the standard and the WebThings gateway have their Things. */
    static String find(String url, Remote remote) {
        String root = url.replaceFirst("(/things)?/*$", "");
        if (url.matches(".*/things/?") && json(root + WELL_KNOWN, remote).contains("ThingDirectory")) {
            return root + WELL_KNOWN;
        }
        return Stream.of(url, root + WELL_KNOWN, root + "/things")
                .filter(candidate -> !json(candidate, remote).isEmpty())
                .findFirst()
                .orElse(url);
    }

    /** Empty unless the answer looks like JSON; a home page may be anything. */
    private static String json(String url, Remote remote) {
        Answer answer = remote.get(url, Map.of());
        try {
            return answer.isSuccess() && answer.text().stripLeading().matches("(?s)[{\\[].*") ? answer.text() : "";
        } catch (Refusal notText) {
            return "";
        }
    }
}
