package dev.wotdir.directory.view;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.wotdir.access.Caller;
import dev.wotdir.directory.Catalog;
import dev.wotdir.directory.history.ThingHistory;
import dev.wotdir.json.Json;
import dev.wotdir.memory.Account;
import dev.wotdir.runtime.Offload;
import dev.wotdir.td.Defaults;
import dev.wotdir.td.HttpMethods;
import dev.wotdir.td.Registration;
import dev.wotdir.td.ThingId;
import dev.wotdir.td.Timestamps;
import dev.wotdir.td.openapi.OpenApiView;
import dev.wotdir.td.rdf.GraphText;
import dev.wotdir.thing.Thing;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.Optional;

/** Reads a Thing in a {@link Representation}. */
@Singleton
public class ThingViews {
    /** A Thing with the ETag of its representation. {@code content} is rendered only if it is subscribed to. */
    public record View(Thing thing, String tag, Uni<byte[]> content) {}

    private final Catalog catalog;
    private final ThingHistory history;
    private final SharedRdfConverter rdf;

    ThingViews(Catalog catalog, ThingHistory history, SharedRdfConverter rdf) {
        this.history = history;
        this.catalog = catalog;
        this.rdf = rdf;
    }

    /** The account is charged for the rendering. */
    public Uni<View> get(Caller caller, ThingId id, Representation wanted, Account account) {
        Uni<Thing> found = wanted.point().isPresent()
                ? history.get(caller, id, wanted.point().get(), account::take)
                : catalog.get(caller, id);
        return wanted.retrieved()
                ? found.chain(thing -> catalog.now().map(now -> view(thing, wanted, Optional.of(now), account)))
                : found.map(thing -> view(thing, wanted, Optional.empty(), account));
    }

    private View view(Thing thing, Representation wanted, Optional<Instant> now, Account account) {
        Uni<byte[]> content = Uni.createFrom().deferred(() -> render(thing, wanted, now, account));
        return new View(thing, thing.tag() + wanted.tagSuffix(now), content);
    }

    private Uni<byte[]> render(Thing thing, Representation wanted, Optional<Instant> now, Account account) {
        int size = thing.text().utf8().length;
        long afterwards = account.held() + size; // the Thing itself stays in memory until the request ends
        account.take(2L * size);
        // RDF always leaves the event loop, since its first use loads Jena.
        long cost = wanted.mediaType().equals(Representation.TURTLE) ? Long.MAX_VALUE : size;
        Uni<byte[]> content = wanted.isVerbatim()
                ? Uni.createFrom().item(thing.utf8())
                : Offload.of(cost, () -> convert(thing, wanted, now, account));
        return content.invoke(() -> account.tryResize(afterwards));
    }

    private byte[] convert(Thing thing, Representation wanted, Optional<Instant> now, Account account) {
        account.take(treesFor(wanted.mediaType()) * thing.text().treeSize());
        ObjectNode td = wanted.defaults()
                .map(fill -> fill
                        ? HttpMethods.fill(Defaults.fill(thing.json()))
                        : Defaults.strip(HttpMethods.strip(thing.json())))
                .orElseGet(thing::json);
        wanted.languages().ifPresent(languages -> languages.translate(td));
        now.ifPresent(time -> td.withObjectProperty(Registration.MEMBER).put("retrieved", Timestamps.format(time)));
        return switch (wanted.mediaType()) {
            case Representation.TURTLE -> GraphText.turtle(rdf.triples(td, thing.registration()));
            case Representation.OPENAPI_JSON -> Json.bytes(OpenApiView.of(td));
            case Representation.OPENAPI_YAML -> yaml(OpenApiView.of(td));
            default -> Json.bytes(td);
        };
    }

    /** Rendering takes about this many times the memory of the parsed TD. */
    private static int treesFor(String mediaType) {
        return switch (mediaType) {
            case Representation.TURTLE -> SharedRdfConverter.TREES + 2;
            case Representation.OPENAPI_JSON, Representation.OPENAPI_YAML -> OpenApiView.TREES;
            default -> 2;
        };
    }

    private static byte[] yaml(JsonNode document) {
        try {
            return new YAMLMapper().writeValueAsBytes(document);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
