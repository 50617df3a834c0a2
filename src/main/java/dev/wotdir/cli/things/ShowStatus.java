package dev.wotdir.cli.things;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.cli.remote.RemoteDirectory;
import dev.wotdir.cli.remote.Reply;
import dev.wotdir.cli.terminal.Style;
import dev.wotdir.json.Json;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Command;

/** {@code wotdir status}. */
@RegisterForReflection
@Command(
        name = "status",
        description = {
            "Shows a directory's version, health and counts.",
            "It leaves out what the token may not read, and exits with 1 if the directory is not healthy."
        },
        footer = "%nExample:%n  wotdir status --url https://directory.example")
public final class ShowStatus extends ThingsCommand {
    private static final List<Map.Entry<String, String>> COUNTED = List.of(
            Map.entry("models", "/models?limit=1000"),
            Map.entry("namespaces", "/namespaces"),
            Map.entry("sources", "/sources"),
            Map.entry("webhooks", "/subscriptions"));

    @Override
    public Integer call() {
        RemoteDirectory directory = directoryOptions.directory();
        ObjectNode status = Json.object().put("url", directory.base());
        Optional<JsonNode> health = health(directory);
        boolean down = health.filter(found -> !found.path("status").asText().equals("UP"))
                .isPresent();
        if (!down) {
            addVersion(directory, status);
        }
        // A proxy often withholds the health check.
        status.put("health", down ? "down" : health.isPresent() ? "up" : "unknown");
        health.filter(any -> down).ifPresent(found -> status.set("problems", problemsIn(found)));
        boolean needsToken = !down && !addCounts(directory.in(namespace), status);
        if (json) {
            terminal.json(status);
        } else {
            status.properties().forEach(member -> print(member.getKey(), member.getValue()));
        }
        if (needsToken) {
            terminal.remark("The counts need a token that may read; give one with --token or WOTDIR_TOKEN.");
        }
        return down ? 1 : 0;
    }

    private static Optional<JsonNode> health(RemoteDirectory directory) {
        return directory
                .sendOnce(directory.request(directory.base() + "/q/health"))
                .json()
                .filter(health -> health.has("checks"));
    }

    private static ArrayNode problemsIn(JsonNode health) {
        return Json.array()
                .addAll(health.path("checks")
                        .valueStream()
                        .flatMap(check -> check.path("data").valueStream())
                        .distinct()
                        .toList());
    }

    private static void addVersion(RemoteDirectory directory, ObjectNode status) {
        Reply reply = directory.description();
        if (reply.status() == 404) {
            throw directory.notADirectory();
        }
        JsonNode td = directory.json(reply);
        status.put("name", td.path("title").asText());
        Json.member(td.path("version"), "instance").ifPresent(version -> status.set("version", version));
    }

    /** Returns false if the caller may not read. */
    private static boolean addCounts(RemoteDirectory directory, ObjectNode status) {
        Reply things = directory.sendOnce(directory.request(directory.urlOf("/things?format=collection&limit=1")));
        if (things.status() == 401 && directory.hasToken()) {
            throw directory.tokenRefused(things);
        }
        if (things.status() == 401 || things.status() == 403) {
            return false;
        }
        Json.member(directory.json(things), "total").ifPresent(total -> status.set("things", total));
        things.revision().ifPresent(revision -> status.put("revision", revision));
        for (Map.Entry<String, String> list : COUNTED) {
            Reply first = directory.sendOnce(directory.request(directory.base() + list.getValue()));
            if (first.isSuccess() && first.json().filter(JsonNode::isArray).isPresent()) {
                status.put(list.getKey(), directory.items(first).count());
            }
        }
        return true;
    }

    private void print(String name, JsonNode value) {
        String label = name.equals("url") ? "URL" : name.substring(0, 1).toUpperCase(Locale.ROOT) + name.substring(1);
        for (JsonNode item : Json.oneOrMany(value)) {
            Style style = !name.equals("health") ? Style.PLAIN : item.asText().equals("down") ? Style.RED : Style.GREEN;
            terminal.result(List.of(Style.BOLD.of("%-12s".formatted(label)), style.of(item.asText())));
        }
    }
}
