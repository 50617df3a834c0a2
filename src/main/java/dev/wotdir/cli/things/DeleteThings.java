package dev.wotdir.cli.things;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.cli.remote.RemoteDirectory;
import dev.wotdir.cli.remote.Reply;
import dev.wotdir.cli.terminal.JsonArrayPrinter;
import dev.wotdir.cli.terminal.Terminal;
import dev.wotdir.json.Json;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code wotdir delete}. */
@RegisterForReflection
@Command(
        name = "delete",
        description = {"Deletes Things.", "It names each Thing that it cannot delete, goes on, and exits with 1."},
        footer = "%nExample:%n  wotdir delete urn:demo:hall-lamp urn:demo:desk-lamp")
public final class DeleteThings extends ThingsCommand {
    @Parameters(arity = "1..*", paramLabel = "ID", description = "The id of a Thing.")
    List<String> ids;

    @Override
    Terminal newTerminal() {
        return Terminal.forReport();
    }

    @Override
    public Integer call() {
        RemoteDirectory directory = directory();
        List<String> paths = ids.stream().map(RemoteDirectory::pathOf).toList();
        JsonArrayPrinter results = new JsonArrayPrinter(terminal);
        boolean failed = false;
        try {
            for (int i = 0; i < ids.size(); i++) {
                Reply reply = directory.send(
                        directory.request(directory.urlOf(paths.get(i))).method("DELETE"));
                failed |= !reply.isSuccess();
                report(ids.get(i), reply, results);
            }
            if (json) {
                results.finish();
            }
        } finally {
            results.breakOff();
        }
        return failed ? 1 : 0;
    }

    private void report(String id, Reply reply, JsonArrayPrinter results) {
        if (json) {
            ObjectNode result = Json.object().put("id", id).put("result", reply.isSuccess() ? "deleted" : "refused");
            results.add(reply.isSuccess() ? result : result.put("reason", reply.why()));
        } else if (reply.isSuccess()) {
            terminal.result("Deleted " + id);
        } else {
            terminal.remark(reply.why().contains(id) ? reply.why() : id + ": " + reply.why());
        }
    }
}
