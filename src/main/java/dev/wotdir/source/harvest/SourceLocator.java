package dev.wotdir.source.harvest;

import dev.wotdir.outbound.Answer;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/** Finds a source's document URL. It is stored, since looking again during an outage could pick the wrong one. */
final class SourceLocator {
    private static final String WELL_KNOWN = "/.well-known/wot";

    /** An address, and what it has just answered. */
    record Found(String address, Answer answer) {
        static Found at(String address, Map<String, String> conditions, SourceClient client) {
            return new Found(address, client.get(address, conditions));
        }

        private boolean isJson() {
            return AnswerReader.isJson(answer);
        }
    }

    private SourceLocator() {}

    /** Tries the address as given, then the standard's well-known path, then the WebThings gateway's path. */
    static Found find(String url, SourceClient client) {
        String path = url.replaceFirst("[?#].*", "");
        String query = url.substring(path.length()).replaceFirst("#.*", "");
        String root = path.replaceFirst("(/things)?/*$", "");
        if (url.matches("[^?#]*/things/?")) {
            Found directory = Found.at(root + WELL_KNOWN, Map.of(), client);
            if (AnswerReader.text(directory.answer()).contains("ThingDirectory") && directory.isJson()) {
                return directory;
            }
        }
        Found best = Found.at(url, Map.of(), client);
        for (Iterator<String> others = List.of(WELL_KNOWN, "/things").iterator();
                !best.isJson() && others.hasNext(); ) {
            Found other = Found.at(root + others.next() + query, Map.of(), client);
            // Prefer a 401 or 403 to a gateway's public home page, so that the real problem is reported.
            best = other.isJson()
                            || (other.answer().isDenied() && !best.answer().isDenied())
                    ? other
                    : best;
        }
        return best;
    }
}
