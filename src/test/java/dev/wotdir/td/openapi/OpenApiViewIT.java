package dev.wotdir.td.openapi;

import static dev.wotdir.testing.Samples.aLamp;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.td.Part;
import dev.wotdir.testing.Needs;
import dev.wotdir.testing.Node;
import dev.wotdir.uri.References;
import dev.wotdir.uri.UriTemplate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OpenApiViewIT {
    @Test
    void theDocumentOfEveryCorpusThingPassesAnIndependentParser(@TempDir Path folder) throws IOException {
        ObjectNode documents = Json.object();
        for (Path file : Needs.corpus("td/valid")) {
            JsonNode td = Needs.document(file);
            ObjectNode document = OpenApiView.of(td);
            assertThat(document.path("paths").isEmpty()).as("%s", file).isNotEqualTo(hasHttpForms(td));
            assertThat(document.path("paths").findValuesAsText("operationId")).doesNotHaveDuplicates();
            document.path("paths").forEachEntry(OpenApiViewIT::assertDeclaresItsVariables);
            documents.set(file.getFileName().toString(), document);
        }
        documents.set("directory", OpenApiView.of(Json.resource("/directory.td.json")));
        documents.set("broken on purpose", OpenApiView.of(aLamp()).without("info"));
        Path input = Files.write(folder.resolve("documents.json"), Json.bytes(documents));

        JsonNode faults = Json.parse(Node.run("openapi-parser.js", input.toString()), 100);

        assertThat(faults.fieldNames()).toIterable().as("%s", faults).containsExactly("broken on purpose");
    }

    private static boolean hasHttpForms(JsonNode td) {
        return Part.all(td).stream()
                .filter(part -> part.kind() == Part.Kind.FORM)
                .anyMatch(form -> {
                    String href =
                            References.inThing(td, form.json().path("href").asText());
                    return href.startsWith("http")
                            || (References.scheme(href).isEmpty() && form.json().has("htv:methodName"));
                });
    }

    /** OpenAPI demands this in prose, which the parser's schema does not cover. */
    private static void assertDeclaresItsVariables(String path, JsonNode item) {
        assertThat(item)
                .allSatisfy(operation -> assertThat(operation.path("parameters"))
                        .filteredOn(parameter -> parameter.path("in").asText().equals("path"))
                        .map(parameter -> parameter.path("name").asText())
                        .containsExactlyInAnyOrderElementsOf(UriTemplate.variables(path)));
    }
}
