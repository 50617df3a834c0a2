package dev.wotdir.cli.remote;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.CannotStart;
import java.util.List;
import java.util.Optional;

/** The history of a directory, which the standard does not have. */
public record RemoteHistory(RemoteDirectory directory) {
    private static final int MAX_PAGE = 1000;

    /** The latest changes that pass a filter, newest first. */
    public List<JsonNode> changes(Query filter, int limit) {
        Reply first =
                directory.get(filter.with("limit", Math.min(limit, MAX_PAGE)).on("/history"));
        if (first.status() == 404) {
            throw new CannotStart(directory.base() + " keeps no history.");
        }
        return directory.items(first).limit(limit).toList();
    }

    /** A directory without a history would ignore a revision, and answer with the current TD. */
    public void requireKept(String id) {
        changes(new Query().with("id", id), 1);
    }

    /** The directory would answer for a later revision with the current TD. */
    public void requireReached(long revision) {
        long latest = directory.revision().orElse(revision);

        if (revision > latest) {
            throw new CannotStart("There is no revision " + revision + " yet; the latest is " + latest + ".");
        }
    }

    /** Empty if the Thing did not exist at that revision. */
    public Optional<ObjectNode> version(String id, long revision) {
        Reply reply = directory.get(new Query().with("revision", revision).on(RemoteDirectory.pathOf(id)));
        if (reply.status() == 404) {
            return Optional.empty();
        }
        if (!(directory.json(reply) instanceof ObjectNode td)) {
            throw directory.notADirectory();
        }
        return Optional.of(td);
    }
}
