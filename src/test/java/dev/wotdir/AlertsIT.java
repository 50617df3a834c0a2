package dev.wotdir;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.wotdir.json.Json;
import dev.wotdir.testing.Command;
import dev.wotdir.testing.Manifests;
import dev.wotdir.testing.Needs;
import dev.wotdir.testing.Wotdir;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The alert rules of {@code k8s/monitoring}, against Prometheus's own evaluator and the server's metrics. */
class AlertsIT {
    private static final Path CASES = Path.of("src/test/resources/alerts-test.yaml");
    private static final Pattern SELECTOR = Pattern.compile("(wotdir_\\w+)(\\{[^}]*})?");
    private static final Pattern EQUAL_LABEL = Pattern.compile("\\w+=\"[^\"]*\"");

    private final Manifests monitoring = Manifests.in("k8s/monitoring");
    private final JsonNode rules = monitoring.only("PrometheusRule").path("spec");

    @Test
    void everyAlertFiresWhenItShouldAndIsQuietOtherwise(@TempDir Path folder) throws IOException {
        String promtool = Needs.program("promtool");
        Path file = Files.writeString(folder.resolve("rules.yaml"), Json.text(rules));

        Command.run(promtool, "check", "rules", "" + file);
        Command.run(promtool, "test", "rules", "" + Files.copy(CASES, folder.resolve("cases.yaml")));
    }

    @Test
    void everyAlertHasAFiringAndAQuietCase() throws IOException {
        JsonNode cases = new YAMLMapper().readTree(CASES.toFile()).path("tests");

        assertThat(cases.findValuesAsText("name")).containsExactlyInAnyOrderElementsOf(rules.findValuesAsText("alert"));
        assertThat(cases).allSatisfy(test -> {
            String alert = "alertname=\"" + test.path("name").asText() + "\"";
            assertThat(test.findValuesAsText("labels")).anyMatch(labels -> labels.contains(alert));
            assertThat(test.findValuesAsText("series")).anyMatch(series -> series.contains("namespace=\"quiet\""));
        });
    }

    @Test
    void theMonitorScrapesThePodsAsTheJobThatTheRulesSelect() {
        JsonNode monitor = monitoring.only("PodMonitor").path("spec");
        JsonNode pod = Manifests.in("k8s/base").only("Deployment").at("/spec/template");
        JsonNode labels = pod.requiredAt("/metadata/labels");

        assertThat(monitor.at("/selector/matchLabels")).isEqualTo(labels);
        assertThat(monitor.at("/podMetricsEndpoints/0/port"))
                .isEqualTo(pod.requiredAt("/spec/containers/0/ports/0/name"));
        assertThat(rules.findValuesAsText("expr"))
                .filteredOn(expression -> expression.contains("job=\"") && !expression.contains("cronjob="))
                .isNotEmpty()
                .allMatch(expression -> expression.contains(
                        "job=" + labels.path(monitor.path("jobLabel").asText())));
    }

    @Test
    void theServerHasEverySeriesThatARuleSelects() {
        String path = monitoring.only("PodMonitor").findValue("path").asText();
        try (Wotdir server = Wotdir.empty(Map.of())) {
            server.rest().list("");
            List<String> series = server.rest()
                    .request()
                    .accept("text/plain")
                    .get(path)
                    .asString()
                    .lines()
                    .toList();

            assertThat(SELECTOR.matcher(String.join("\n", rules.findValuesAsText("expr")))
                            .results()
                            .toList())
                    .isNotEmpty()
                    .filteredOn(selector -> series.stream().noneMatch(line -> selects(selector, line)))
                    .map(MatchResult::group)
                    .as("selectors without a series")
                    .isEmpty();
        }
    }

    private static boolean selects(MatchResult selector, String series) {
        return series.matches(selector.group(1) + "[{ ].*")
                && EQUAL_LABEL.matcher(selector.group()).results().allMatch(label -> series.contains(label.group()));
    }
}
