package dev.wotdir.thingmodel;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import dev.wotdir.access.Audit;
import dev.wotdir.access.Caller;
import dev.wotdir.access.Scope;
import dev.wotdir.bytes.Encodings;
import dev.wotdir.directory.DocumentParser;
import dev.wotdir.memory.Account;
import dev.wotdir.memory.MemoryBudget;
import dev.wotdir.td.DocumentKind;
import dev.wotdir.td.change.BreakingChanges;
import dev.wotdir.td.model.Composition;
import dev.wotdir.td.model.Model;
import dev.wotdir.td.model.ModelShelf;
import dev.wotdir.td.schema.ModelValidator;
import dev.wotdir.td.sdf.SdfConverter;
import dev.wotdir.td.sdf.SdfFile;
import dev.wotdir.thing.Precondition;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Stores and deletes Thing Models, under the same access rules as Things. A write waits for no other server. */
@Singleton
public class ModelWriter {
    /** Whether a model is new, and the checksum of its text as it is stored. */
    public record Saved(boolean created, long checksum) {}

    /** A parsed Thing Model, or an SDF file that is still to be converted. */
    private record Document(ObjectNode json, boolean isSdf) {}

    private final ModelStore store;
    private final ModelFinder finder;
    private final DocumentParser parser;
    private final MemoryBudget memory;
    private final long maxBytes;

    ModelWriter(ModelStore store, ModelFinder finder, DocumentParser parser, MemoryBudget memory, Settings settings) {
        this.store = store;
        this.finder = finder;
        this.parser = parser;
        this.memory = memory;
        this.maxBytes = settings.maxBodySize().asLongValue();
    }

    public Uni<Saved> put(Caller caller, NewModel wanted, Precondition precondition) {
        caller.require(Scope.WRITE);
        wanted.check();
        Uni<Saved> saved = memory.with(
                caller.share(),
                account -> parser.storing(wanted.text(), account, () -> parse(wanted))
                        .chain(document -> save(caller, wanted, document, precondition, account)));
        return saved.invoke(() -> Audit.record(caller, "put-model", wanted.name(), ""))
                .onFailure(failure -> failure instanceof Refusal refusal
                        && refusal.reason() != Refusal.Reason.CONFLICT
                        && !refusal.mistakes().isEmpty())
                .transform(failure -> ((Refusal) failure).of("The model " + Refusal.quote(wanted.name())));
    }

    private Document parse(NewModel wanted) {
        ObjectNode json = parser.parse(wanted.text());
        boolean isSdf = wanted.declaredSdf() || DocumentKind.isSdf(json);
        if (!isSdf) {
            ModelValidator.require(json);
        }
        return new Document(json, isSdf);
    }

    /** Starts again if another write comes between the checks and this write. */
    private Uni<Saved> save(
            Caller caller, NewModel wanted, Document document, Precondition precondition, Account account) {
        return store.find(wanted.name()).chain(current -> {
            requireWritable(caller, current, precondition);
            return finder.with(caller, lookup -> replacements(caller, wanted, document, current, lookup))
                    .invoke(all -> chargeConverted(document, all, account))
                    .chain(all -> store.write(all)
                            .chain(done ->
                                    done ? saved(all.get(0)) : save(caller, wanted, document, precondition, account)));
        });
    }

    private static Uni<Saved> saved(ModelStore.Replacement written) {
        return Uni.createFrom()
                .item(new Saved(written.current().isEmpty(), CurrentModel.checksum(written.model().body)));
    }

    /** The model comes first, and then the parts of an SDF file. */
    private List<ModelStore.Replacement> replacements(
            Caller caller,
            NewModel wanted,
            Document document,
            Optional<CurrentModel> current,
            ModelFinder.Lookup lookup) {
        String name = wanted.name();
        Map<String, ObjectNode> texts = document.isSdf()
                ? SdfConverter.convert(new SdfFile(name, document.json()), lookup.sdfFilesFor(name), lookup::charge)
                : Map.of(name, document.json());
        List<Model> models = texts.entrySet().stream()
                .map(text -> Model.stored(
                        text.getKey(), wanted.url().filter(any -> text.getKey().equals(name)), text.getValue()))
                .toList();
        ModelShelf afterwards = new ModelShelf(lookup);
        models.forEach(afterwards::add);

        List<ModelStore.Replacement> all = new ArrayList<>();
        for (Model model : models) {
            boolean isPart = !all.isEmpty();
            Optional<CurrentModel> replaced = isPart ? currentPart(model, name, lookup) : current;
            Composition after = Composition.asFarAsKnown(model, afterwards);
            List<Mistake> breaking = replaced.map(old -> BreakingChanges.between(
                            lookup.outline(lookup.parse(old, old.body())), after, lookup.budget::check))
                    .orElse(List.of());
            if (wanted.compatible() && !breaking.isEmpty()) {
                throw incompatible(replaced.orElseThrow(), breaking);
            }
            ModelEntity entity = new ModelEntity(
                    model,
                    Optional.of(document.json()).filter(source -> document.isSdf() && !isPart),
                    Optional.of(name).filter(whole -> isPart),
                    caller.subject(),
                    breaking);
            current.ifPresent(whole -> entity.owner = whole.owner().orElse(null));
            all.add(new ModelStore.Replacement(replaced, entity));
        }
        return all;
    }

    private Optional<CurrentModel> currentPart(Model part, String whole, ModelFinder.Lookup lookup) {
        Optional<CurrentModel> current = lookup.budget.await(store.find(part.address()));
        if (current.isPresent() && !current.get().partOf().equals(Optional.of(whole))) {
            throw new Refusal(
                    Refusal.Reason.CONFLICT,
                    "A part of the SDF file needs the name " + Refusal.quote(part.address())
                            + ", which another model has.");
        }
        return current;
    }

    private void chargeConverted(Document document, List<ModelStore.Replacement> all, Account account) {
        if (document.isSdf()) {
            long bytes = all.stream()
                    .mapToLong(each -> Encodings.utf8Length(each.model().body))
                    .sum();
            if (bytes > maxBytes) {
                throw Refusal.invalidField(Mistake.ROOT, "converts to more than " + maxBytes + " bytes");
            }
            account.take(DocumentParser.COPIES * bytes);
        }
    }

    private static Refusal incompatible(CurrentModel current, List<Mistake> breaking) {
        String more = breaking.size() > 1 ? " (and " + (breaking.size() - 1) + " more)" : "";
        String detail = "This would break a consumer of version " + current.number() + " of "
                + Refusal.quote(current.name()) + ": " + breaking.get(0) + more + ".";
        return new Refusal(Refusal.Reason.CONFLICT, detail, breaking);
    }

    public Uni<Void> delete(Caller caller, String name, Precondition precondition) {
        caller.require(Scope.WRITE);
        return finder.current(name)
                .invoke(current -> requireWritable(caller, Optional.of(current), precondition))
                .chain(store::delete)
                .chain(done -> done
                        ? Uni.createFrom().voidItem().invoke(() -> Audit.record(caller, "delete-model", name, ""))
                        : delete(caller, name, precondition));
    }

    private static void requireWritable(Caller caller, Optional<CurrentModel> current, Precondition precondition) {
        current.ifPresent(model -> caller.requireOwner(model.owner(), "model"));
        precondition.checkModel(current.map(model -> CurrentModel.checksum(model.body())));
    }
}
