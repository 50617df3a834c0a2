package dev.wotdir.source;

import dev.wotdir.outbound.Answer;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/** Finds where a source has its documents, once. Looking again while it is down could find something else. */
final class Locator {
    private static final String WELL_KNOWN = "/.well-known/wot";

    /** An address, and what it has just answered. */
    record Found(String address, Answer answer) {
        static Found at(String address, Map<String, String> conditions, Remote remote) {
            return new Found(address, remote.get(address, conditions));
        }

        private boolean isJson() {
            return Answers.isJson(answer);
        }

        private boolean isDenied() {
            return answer.status() == 401 || answer.status() == 403;
        }
    }

    private Locator() {}

    /** An address is tried as it is, and then where the standard and the WebThings gateway have their Things. */
    static Found find(String url, Remote remote) {
        String path = url.replaceFirst("[?#].*", "");
        String query = url.substring(path.length()).replaceFirst("#.*", "");
        String root = path.replaceFirst("(/things)?/*$", "");
        if (url.matches("[^?#]*/things/?")) {
            Found directory = Found.at(root + WELL_KNOWN, Map.of(), remote);
            if (Answers.text(directory.answer()).contains("ThingDirectory") && directory.isJson()) {
                return directory;
            }
        }
        Found best = Found.at(url, Map.of(), remote);
        for (Iterator<String> others = List.of(WELL_KNOWN, "/things").iterator();
                !best.isJson() && others.hasNext(); ) {
            Found other = Found.at(root + others.next() + query, Map.of(), remote);
            // A gateway's home page is open to all, and would hide that its Things are not.
            best = other.isJson() || (other.isDenied() && !best.isDenied()) ? other : best;
        }
        return best;
    }
}
