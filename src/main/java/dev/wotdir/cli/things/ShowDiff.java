package dev.wotdir.cli.things;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.github.difflib.DiffUtils;
import com.github.difflib.UnifiedDiffUtils;
import dev.wotdir.CannotStart;
import dev.wotdir.Refusal;
import dev.wotdir.cli.remote.Query;
import dev.wotdir.cli.remote.RemoteHistory;
import dev.wotdir.cli.terminal.IndentedJson;
import dev.wotdir.cli.terminal.Style;
import dev.wotdir.json.Json;
import dev.wotdir.json.MergePatch;
import dev.wotdir.td.Registration;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code wotdir diff}. */
@RegisterForReflection
@Command(
        name = "diff",
        description = {
            "Shows what has changed in a TD.",
            "Without revisions, it shows the last change. The times that the directory sets are left out."
        },
        footer = {"%nExamples:", "  wotdir diff urn:demo:hall-lamp", "  wotdir diff urn:demo:hall-lamp 2 12"})
public final class ShowDiff extends ThingsCommand {
    private static final int CONTEXT_LINES = 3;

    @Parameters(index = "0", paramLabel = "ID", description = "The Thing's id.")
    String id;

    @Parameters(index = "1", arity = "0..1", paramLabel = "FROM", description = "The revision to compare from.")
    Optional<Long> from;

    @Parameters(
            index = "2",
            arity = "0..1",
            paramLabel = "TO",
            description = "The revision to compare to (default: the last change).")
    Optional<Long> to;

    /** The TD at a revision, if the Thing existed then. */
    private record Side(long revision, Optional<ObjectNode> td) {
        List<String> lines() {
            return td.map(IndentedJson::lines).orElse(List.of());
        }

        JsonNode json() {
            return Json.object().put("revision", revision).set("td", td.orElse(null));
        }
    }

    @Override
    public Integer call() {
        RemoteHistory history = new RemoteHistory(directory());
        List<JsonNode> changes = history.changes(new Query().with("id", id), 2);
        if (changes.isEmpty()) {
            throw new CannotStart("The history has no change of " + Refusal.quote(id)
                    + "; check the id, and that the directory keeps a history.");
        }
        from.ifPresent(first -> history.requireReached(Math.max(first, to.orElse(first))));
        long last = changes.get(0).path("revision").asLong();
        Side after = side(history, to.orElse(last));
        Side before = from.isEmpty() && changes.get(0).path("kind").asText().equals("created")
                ? new Side(last - 1, Optional.empty())
                : side(history, from.orElse(revisionBefore(changes)));
        if (json) {
            printJson(before, after);
        } else {
            printLines(before, after);
        }
        return 0;
    }

    private static long revisionBefore(List<JsonNode> changes) {
        return changes.size() > 1
                ? changes.get(1).path("revision").asLong()
                : changes.get(0).path("revision").asLong() - 1;
    }

    private Side side(RemoteHistory history, long revision) {
        return new Side(revision, history.version(id, revision).map(ShowDiff::withoutTimes));
    }

    /** An {@code expires} without a {@code ttl} is the TD's own. */
    private static ObjectNode withoutTimes(ObjectNode td) {
        if (td.path(Registration.MEMBER) instanceof ObjectNode registration) {
            registration.remove(registration.has("ttl") ? Registration.TIMES : List.of("created", "modified"));
            if (registration.isEmpty()) {
                td.remove(Registration.MEMBER);
            }
        }
        return td;
    }

    private void printJson(Side before, Side after) {
        ObjectNode change = Json.object().put("id", id);
        change.set("from", before.json());
        change.set("to", after.json());
        change.set(
                "patch",
                after.td()
                        .map(td -> MergePatch.diff(before.td().orElseGet(Json::object), td))
                        .orElse(null));
        terminal.json(change);
    }

    private void printLines(Side before, Side after) {
        List<String> old = before.lines();
        List<String> lines = UnifiedDiffUtils.generateUnifiedDiff(
                label(before), label(after), old, DiffUtils.diff(old, after.lines()), CONTEXT_LINES);
        if (lines.isEmpty()) {
            terminal.remark("The TD is the same at revisions " + before.revision() + " and " + after.revision() + ".");
        }
        for (int i = 0; i < lines.size(); i++) {
            terminal.result(List.of((i < 2 ? Style.BOLD : styleOf(lines.get(i))).of(lines.get(i))));
        }
    }

    private String label(Side side) {
        return id + " at revision " + side.revision() + (side.td().isPresent() ? "" : " (not registered)");
    }

    private static Style styleOf(String line) {
        return switch (line.charAt(0)) {
            case '+' -> Style.GREEN;
            case '-' -> Style.RED;
            case '@' -> Style.CYAN;
            default -> Style.PLAIN;
        };
    }
}
