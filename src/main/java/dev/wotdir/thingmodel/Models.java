package dev.wotdir.thingmodel;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wotdir.Refusal;
import dev.wotdir.access.Audit;
import dev.wotdir.access.Caller;
import dev.wotdir.access.Scope;
import dev.wotdir.bytes.Bytes;
import dev.wotdir.directory.DocumentParser;
import dev.wotdir.directory.Listing;
import dev.wotdir.json.Json;
import dev.wotdir.memory.MemoryBudget;
import dev.wotdir.search.listing.Filters;
import dev.wotdir.search.listing.Listings;
import dev.wotdir.td.SearchTerms;
import dev.wotdir.thing.Precondition;
import dev.wotdir.thing.page.Condition;
import dev.wotdir.thing.page.Page;
import dev.wotdir.uri.Percent;
import dev.wotdir.uri.References;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Stores and reads Thing Models, under the same access rules as Things. */
@Singleton
public class Models {
    static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}_][\\p{L}\\p{N}_.+~@-]{0,199}");
    private static final int MAX_URL_LENGTH = 2000;

    /** Whether a model is new, and the checksum of its text as it is stored. */
    public record Saved(boolean created, long checksum) {}

    private final ModelStore store;
    private final ModelFinder finder;
    private final DocumentParser parser;
    private final Listings listings;
    private final MemoryBudget memory;

    Models(ModelStore store, ModelFinder finder, DocumentParser parser, Listings listings, MemoryBudget memory) {
        this.store = store;
        this.finder = finder;
        this.parser = parser;
        this.listings = listings;
        this.memory = memory;
    }

    public Uni<List<StoredModel>> list(Caller caller) {
        caller.require(Scope.READ);
        return store.list();
    }

    public Uni<Optional<StoredModel>> find(Caller caller, String name) {
        caller.require(Scope.READ);
        return store.find(checked(name)).map(found -> found.map(ModelEntity::summary));
    }

    /** The model as it was stored, or with what it extends and refers to applied. */
    public Uni<byte[]> read(Caller caller, String name, boolean resolved) {
        caller.require(Scope.READ);
        return resolved
                ? finder.with(caller, source -> Json.bytes(source.resolve(source.named(name))))
                : stored(name).map(model -> model.body.getBytes(UTF_8));
    }

    /** Lists the Things that have a type link to the model, either here or at the URL that it stands for. */
    public Uni<Listing> things(Caller caller, String name, Filters filters, Page page) {
        caller.require(Scope.READ);
        return stored(name).map(ModelEntity::summary).chain(model -> {
            // The listing changes with the model's URL, so its tags have to as well.
            String suffix = model.url()
                    .map(url -> "-" + Bytes.checksumInHex(url.getBytes(UTF_8)))
                    .orElse("");
            return listings.list(caller, filters, page.and(linksTo(model))).map(things -> things.withTagSuffix(suffix));
        });
    }

    private static Condition linksTo(StoredModel model) {
        return new Condition.Any(
                Stream.concat(Stream.of("/models/" + Percent.encode(model.name())), model.url().stream())
                        .<Condition>map(href -> new Condition.HasTerms(SearchTerms.MODELS, List.of(href)))
                        .toList());
    }

    public Uni<Saved> put(Caller caller, String name, Optional<String> url, String text, Precondition precondition) {
        caller.require(Scope.WRITE);
        if (url.isPresent() && !isUrl(url.get())) {
            throw Refusal.invalid(
                    "url must be an absolute URL without a fragment, of at most " + MAX_URL_LENGTH + " bytes.");
        }
        Supplier<ModelEntity> parse = () -> new ModelEntity(name, url, caller.subject(), parser.model(text));
        return memory.with(
                        caller.share(),
                        account ->
                                parser.storing(text, account, parse).chain(model -> save(caller, model, precondition)))
                .invoke(() -> Audit.record(caller, "put-model", name, ""));
    }

    private static boolean isUrl(String text) {
        return References.scheme(text).isPresent()
                && text.getBytes(UTF_8).length <= MAX_URL_LENGTH
                && text.matches("[^\\s\\p{Cc}\\p{Cs}#]*");
    }

    /** Starts again if another write comes between the checks and this write. */
    private Uni<Saved> save(Caller caller, ModelEntity model, Precondition precondition) {
        return store.find(checked(model.name)).chain(current -> {
            requireWritable(caller, current, precondition);
            Uni<Boolean> written = current.isPresent()
                    ? store.replace(current.get(), model, !precondition.equals(Precondition.NONE))
                    : store.add(model);
            return written.chain(done -> done
                    ? Uni.createFrom().item(new Saved(current.isEmpty(), model.checksum()))
                    : save(caller, model, precondition));
        });
    }

    public Uni<Void> delete(Caller caller, String name, Precondition precondition) {
        caller.require(Scope.WRITE);
        return stored(name)
                .invoke(current -> requireWritable(caller, Optional.of(current), precondition))
                .chain(current -> store.delete(current, !precondition.equals(Precondition.NONE)))
                .chain(done -> done
                        ? Uni.createFrom().voidItem().invoke(() -> Audit.record(caller, "delete-model", name, ""))
                        : delete(caller, name, precondition));
    }

    private static void requireWritable(Caller caller, Optional<ModelEntity> current, Precondition precondition) {
        current.ifPresent(model -> caller.requireOwner(model.owner(), "model"));
        precondition.checkModel(current.map(ModelEntity::checksum));
    }

    private Uni<ModelEntity> stored(String name) {
        return store.find(checked(name)).map(found -> found.orElseThrow(() -> notFound(name)));
    }

    static String checked(String name) {
        if (!NAME.matcher(name).matches()) {
            throw Refusal.invalid("A model's name has up to 200 letters, digits and _ . + ~ @ -, unlike "
                    + Refusal.quote(name) + ".");
        }
        return name;
    }

    static Refusal notFound(String name) {
        return Refusal.notFound("model", "name", name);
    }
}
