package dev.wotdir.directory.view;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.CannotStart;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import dev.wotdir.bytes.Encodings;
import dev.wotdir.json.Json;
import dev.wotdir.td.Registration;
import dev.wotdir.td.rdf.Conversion;
import dev.wotdir.td.rdf.RdfConverter;
import dev.wotdir.td.rdf.RegistrationTimes;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.jena.graph.Triple;
import org.jspecify.annotations.Nullable;

/** The application's {@link RdfConverter}, with the additional contexts that {@code WOTDIR_CONTEXTS} lists. */
@Singleton
@Startup
public class SharedRdfConverter {
    /** A conversion takes about this many times the memory of the parsed TD, including that TD. */
    public static final int TREES = 3;

    private final Map<String, JsonNode> contexts = new HashMap<>();
    private @Nullable RdfConverter converter;

    SharedRdfConverter(Settings settings) {
        for (String entry : settings.contexts().orElse(List.of())) {
            int equals = entry.lastIndexOf('=');
            if (equals <= 0) {
                throw new CannotStart("WOTDIR_CONTEXTS takes URL=FILE entries, not " + Refusal.quote(entry) + ".");
            }
            contexts.put(
                    entry.substring(0, equals).strip(),
                    read(Path.of(entry.substring(equals + 1).strip())));
        }
    }

    private static JsonNode read(Path file) {
        try {
            JsonNode document = Json.parse(Encodings.decode(Files.readAllBytes(file), Optional.empty()), 100);
            if (!document.has("@context")) {
                throw new CannotStart("The context file " + file + " has no @context member.");
            }
            return document;
        } catch (IOException e) {
            throw new CannotStart("The context file " + file + " cannot be read.", e);
        } catch (Refusal e) {
            throw new CannotStart("The context file " + file + " is refused: " + e.getMessage(), e);
        }
    }

    /** Created on first use, so that a directory which is never asked for RDF does not load Jena. */
    private synchronized RdfConverter converter() {
        if (converter == null) {
            converter = new RdfConverter(contexts);
        }
        return converter;
    }

    public Conversion convert(JsonNode td) {
        return converter().convert(td);
    }

    /** What the conversion of a document would ignore, or interpret differently from JSON-LD. */
    public List<Mistake> warnings(JsonNode document) {
        return converter().warnings(document);
    }

    /** A Thing's whole graph. {@code td} is the Thing's TD or a view of it. */
    public List<Triple> triples(JsonNode td, Registration registration) {
        ObjectNode withoutTimes = td.deepCopy();
        withoutTimes.withObjectProperty(Registration.MEMBER).remove(Registration.TIMES);
        Conversion conversion = convert(withoutTimes);
        return Stream.concat(
                        conversion.triples().stream(),
                        RegistrationTimes.triples(conversion.registration(), registration).stream())
                .toList();
    }
}
