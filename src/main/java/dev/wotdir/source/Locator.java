package dev.wotdir.source;

import dev.wotdir.outbound.Answer;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds where a source has its documents, once. Looking again while it is down could find something else. */
final class Locator {
    private static final String WELL_KNOWN = "/.well-known/wot";

    /** An address, and what it has just answered. */
    record Found(String address, Answer answer) {
        static Found at(String address, Map<String, String> conditions, Remote remote) {
            return new Found(address, remote.get(address, conditions));
        }

        /** Empty unless the answer looks like JSON; a home page may be anything. */
        private Optional<String> json() {
            return Optional.of(answer)
                    .filter(Answer::isSuccess)
                    .map(Remote::text)
                    .filter(text -> text.startsWith("{") || text.startsWith("["));
        }
    }

    private Locator() {}

    /** An address is tried as it is, and then where the standard and the WebThings gateway have their Things. */
    static Found find(String url, Remote remote) {
        String root = url.replaceFirst("(/things)?/*$", "");
        if (url.matches(".*/things/?")) {
            Found directory = Found.at(root + WELL_KNOWN, Map.of(), remote);
            if (directory.json().orElse("").contains("ThingDirectory")) {
                return directory;
            }
        }
        Found given = Found.at(url, Map.of(), remote);
        return given.json().isPresent()
                ? given
                : Stream.of(root + WELL_KNOWN, root + "/things")
                        .map(address -> Found.at(address, Map.of(), remote))
                        .filter(found -> found.json().isPresent())
                        .findFirst()
                        .orElse(given);
    }
}
