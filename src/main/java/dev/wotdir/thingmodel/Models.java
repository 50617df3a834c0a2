package dev.wotdir.thingmodel;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Bytes;
import dev.wotdir.Refusal;
import dev.wotdir.directory.Audit;
import dev.wotdir.directory.Caller;
import dev.wotdir.directory.Documents;
import dev.wotdir.directory.Precondition;
import dev.wotdir.directory.Scope;
import dev.wotdir.memory.MemoryBudget;
import dev.wotdir.store.Condition;
import dev.wotdir.store.ModelStore;
import dev.wotdir.store.StoredModel;
import dev.wotdir.td.Digest;
import dev.wotdir.td.Json;
import dev.wotdir.td.Percent;
import dev.wotdir.td.References;
import dev.wotdir.td.model.Resolver;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Stores and reads Thing Models, under the same access rules as Things. */
@Singleton
public class Models {
    static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}_][\\p{L}\\p{N}_.+~@-]{0,199}");
    private static final int LONGEST_URL = 2000;

    /** Whether a model is new, and the checksum of its text as it is stored. */
    public record Saved(boolean created, long checksum) {}

    private final ModelStore store;
    private final Library library;
    private final Documents documents;
    private final MemoryBudget memory;

    Models(ModelStore store, Library library, Documents documents, MemoryBudget memory) {
        this.memory = memory;
        this.store = store;
        this.library = library;
        this.documents = documents;
    }

    public Uni<List<StoredModel>> list(Caller caller) {
        caller.require(Scope.READ);
        return store.list();
    }

    public Uni<Optional<ModelStore.Whole>> find(Caller caller, String name) {
        caller.require(Scope.READ);
        return store.find(checked(name));
    }

    /** The model as it was stored, or with what it extends and refers to applied. */
    public Uni<byte[]> read(Caller caller, String name, boolean resolved) {
        caller.require(Scope.READ);
        return resolved
                ? library.with(caller, source -> Json.bytes(new Resolver(source).resolve(source.named(name))))
                : stored(name).map(whole -> whole.text().getBytes(UTF_8));
    }

    /** What a Thing has to meet to be of this model: a type link to it here, or to the URL that it stands for. */
    public Uni<Condition> instances(Caller caller, String name) {
        return describe(caller, name).map(Models::instancesOf);
    }

    public static Condition instancesOf(StoredModel model) {
        return new Condition.Any(
                Stream.concat(Stream.of("/models/" + Percent.encode(model.name())), model.url().stream())
                        .<Condition>map(href -> new Condition.HasTerms(Digest.MODELS, List.of(href)))
                        .toList());
    }

    public Uni<StoredModel> describe(Caller caller, String name) {
        caller.require(Scope.READ);
        return stored(name).map(ModelStore.Whole::model);
    }

    public Uni<Saved> put(Caller caller, String name, Optional<String> url, String text, Precondition precondition) {
        caller.require(Scope.WRITE);
        if (url.isPresent()
                && (References.scheme(url.get()).isEmpty()
                        || url.get().getBytes(UTF_8).length > LONGEST_URL
                        || !url.get().matches("[^\\s\\p{Cc}\\p{Cs}#]*"))) {
            throw Refusal.invalid(
                    "url must be an absolute URL without a fragment, of at most " + LONGEST_URL + " bytes.");
        }
        return memory.with(
                        caller.share(),
                        account -> documents
                                .storing(text, account, () -> documents.model(text))
                                .chain(model -> save(caller, name, url, model, precondition)))
                .invoke(() -> Audit.record(caller, "put-model", name, ""));
    }

    /** If another write gets in between the check and this one, it checks again. */
    private Uni<Saved> save(
            Caller caller, String name, Optional<String> url, ObjectNode model, Precondition precondition) {
        String text = Json.text(model);
        Optional<String> title = Optional.ofNullable(model.path("title").textValue());
        return store.find(checked(name)).chain(current -> {
            Optional<String> expected = expectedText(caller, current, precondition);
            Uni<Boolean> written = current.isPresent()
                    ? store.replace(
                            new StoredModel(name, url, current.get().model().owner(), title), text, expected)
                    : store.add(new StoredModel(name, url, caller.subject(), title), text);
            return written.chain(done -> done
                    ? Uni.createFrom().item(new Saved(current.isEmpty(), checksum(text)))
                    : save(caller, name, url, model, precondition));
        });
    }

    public Uni<Void> delete(Caller caller, String name, Precondition precondition) {
        caller.require(Scope.WRITE);
        return stored(name)
                .chain(whole -> store.delete(whole.model(), expectedText(caller, Optional.of(whole), precondition)))
                .chain(done -> done
                        ? Uni.createFrom().voidItem().invoke(() -> Audit.record(caller, "delete-model", name, ""))
                        : delete(caller, name, precondition));
    }

    /** Checks that a write may go ahead, and returns the text that the model must still have if the write is conditional. */
    private static Optional<String> expectedText(
            Caller caller, Optional<ModelStore.Whole> current, Precondition precondition) {
        current.ifPresent(whole -> caller.requireOwner(whole.model().owner(), "model"));
        Optional<String> text = current.map(ModelStore.Whole::text);
        precondition.checkModel(text.map(Models::checksum));
        return text.filter(any -> !precondition.equals(Precondition.NONE));
    }

    private static long checksum(String text) {
        return Bytes.checksum(text.getBytes(UTF_8));
    }

    private Uni<ModelStore.Whole> stored(String name) {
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
        return new Refusal(Refusal.Reason.NOT_FOUND, "No model has the name " + Refusal.quote(name) + ".");
    }
}
