package dev.wotdir.search;

import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wotdir.json.Json;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.Wotdir;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Runs every query in {@code docs/using/search-examples.md} on the demo Things. */
class TenQuestionsIT {
    private static final Pattern QUESTION =
            Pattern.compile("(?s)\n## \\d+\\. [^\n]*\n\nAnswer: (.*?)\n\n```text\n(.*?)\n```");

    @Test
    void eachLanguageGivesTheAnswerThatThePageShows() throws IOException {
        var questions = QUESTION.matcher(Files.readString(Path.of("docs/using/search-examples.md")))
                .results()
                .toList();
        assertThat(questions).hasSize(10);
        try (Wotdir server = Wotdir.empty(Map.of(), "--demo")) {
            RestClient rest = server.rest();
            String since = rest.get("urn:demo:car-charger")
                    .at("/registration/modified")
                    .asText();
            rest.patch("urn:demo:car-charger", json("{}"));
            for (var question : questions) {
                List<String> answer = Pattern.compile("`(.*?)`")
                        .matcher(question.group(1))
                        .results()
                        .map(name -> "urn:demo:" + name.group(1))
                        .toList();
                Map<String, String> queries = Pattern.compile("\n(?! )")
                        .splitAsStream(question.group(2).replace("2026-01-01T00:00:00.000Z", since))
                        .map(line -> line.split(" +", 2))
                        .collect(Collectors.toMap(line -> line[0].toLowerCase(Locale.ROOT), line -> line[1]));
                assertThat(queries).containsKeys("jsonpath", "xpath", "sparql");
                queries.forEach((language, query) ->
                        assertThat(ask(rest, language, query)).as(query).containsExactlyInAnyOrderElementsOf(answer));
            }
        }
    }

    private static List<String> ask(RestClient rest, String language, String query) {
        return switch (language) {
            case "filter" -> rest.ids(query);
            case "sparql" -> rest.select(query);
            default -> Json.strings(rest.found(language, query));
        };
    }
}
