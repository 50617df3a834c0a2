package dev.wotdir.thingmodel;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import dev.wotdir.access.Caller;
import dev.wotdir.bytes.Encodings;
import dev.wotdir.directory.DocumentParser;
import dev.wotdir.json.Json;
import dev.wotdir.json.TreeSize;
import dev.wotdir.outbound.Answer;
import dev.wotdir.outbound.Call;
import dev.wotdir.outbound.Outbound;
import dev.wotdir.search.QueryBudget;
import dev.wotdir.search.QueryPool;
import dev.wotdir.td.catalogue.ModelTerms;
import dev.wotdir.td.model.Composition;
import dev.wotdir.td.model.Model;
import dev.wotdir.td.model.ModelNames;
import dev.wotdir.td.model.ModelShelf;
import dev.wotdir.td.model.ModelSource;
import dev.wotdir.td.sdf.SdfFile;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;

/** Finds the models that documents refer to: among the stored ones, and on servers that may be contacted. */
@Singleton
record ModelFinder(
        ModelStore store,
        ModelIndexStore index,
        ModelVersionStore versions,
        Outbound outbound,
        DocumentParser parser,
        QueryPool pool,
        Settings settings) {
    /** Runs work that looks models up, off the event loop and within a query's budget. */
    <T> Uni<T> with(Caller caller, Function<Lookup, T> work) {
        return pool.run(caller, budget -> work.apply(new Lookup(budget)));
    }

    Uni<CurrentModel> current(String name) {
        return store.find(ModelNames.require(name))
                .map(found -> found.orElseThrow(() -> Refusal.notFound("model", "name", name)));
    }

    /** The text of a version, or else of the current one. */
    Uni<String> text(CurrentModel current, OptionalLong version) {
        long number = version.orElse(current.number());
        String missing = "The model " + Refusal.quote(current.name()) + " has no version " + number + "; its newest is "
                + current.number() + ".";
        return number == current.number()
                ? Uni.createFrom().item(current.body())
                : versions.body(current.name(), number)
                        .map(text -> text.orElseThrow(() -> new Refusal(Refusal.Reason.NOT_FOUND, missing)));
    }

    private record Earlier(String name, long number, Model model) {}

    /** The lookups of one request. */
    final class Lookup implements ModelSource {
        final QueryBudget budget;

        private Optional<Earlier> earlier = Optional.empty();

        private Lookup(QueryBudget budget) {
            this.budget = budget;
        }

        /** To be called before a document is parsed. */
        void charge(String text) {
            budget.hold(TreeSize.of(text));
        }

        @Override
        public void charge(long bytes) {
            budget.hold(bytes);
        }

        /** After an earlier version, references to that model, and to the parts of its SDF file, mean that version too. */
        Model named(String name, OptionalLong version) {
            CurrentModel current = budget.await(current(name));
            Model model = parse(current, budget.await(text(current, version)));
            earlier = version.stream()
                    .filter(number -> number != current.number())
                    .mapToObj(number -> new Earlier(name, number, model))
                    .findFirst();
            return model;
        }

        private Model meant(CurrentModel current) {
            if (earlier.filter(version -> version.name().equals(current.name())).isPresent()) {
                return earlier.orElseThrow().model();
            }
            Optional<String> then = earlier.filter(whole -> current.partOf().equals(Optional.of(whole.name())))
                    .flatMap(whole -> budget.await(versions.bodyOfPart(current.name(), whole.name(), whole.number())));
            return parse(current, then.orElse(current.body()));
        }

        Model parse(CurrentModel current, String text) {
            charge(text);
            return current.parse(text);
        }

        @Override
        public Optional<Model> stored(String address) {
            return Encodings.unstorable(address).isPresent()
                    ? Optional.empty()
                    : budget.await(store.find(address)).map(this::meant);
        }

        @Override
        public List<String> namesEndingIn(String segment) {
            return budget.await(index.namesEndingIn(segment));
        }

        @Override
        public Optional<Model> fetch(String url) {
            if (!url.matches("(?is)https?:.*")) {
                return Optional.empty();
            }
            Call call =
                    Call.get(Call.url(url), Map.of("Accept", "application/tm+json, application/json;q=0.9, */*;q=0.1"));
            long maxBytes = settings.maxBodySize().asLongValue();
            Answer answer = budget.await(outbound.fetch(call, maxBytes, budget.account()));
            if (answer.isGone()) {
                return Optional.empty();
            }
            String text = answer.successful(call).text();
            charge(text);
            return Optional.of(Model.fetched(answer.url().toString(), parser.model(text)));
        }

        /** The stored SDF files, for the one that is being stored under a name. */
        SdfFile.Source sdfFilesFor(String name) {
            String folder = name.substring(0, name.lastIndexOf('/') + 1);
            return globalName -> budget.await(index.namesWith(ModelTerms.defining(globalName), folder)).stream()
                    .filter(other -> !other.equals(name))
                    .flatMap(other -> budget.await(store.find(other)).stream())
                    .flatMap(current -> budget.await(versions.sdf(current.name(), current.number())).stream()
                            .map(text -> {
                                charge(text);
                                return new SdfFile(current.name(), (ObjectNode) Json.read(text));
                            }))
                    .toList();
        }

        /** A stored version for a comparison. It may not resolve, if 0.1.0 took it or another model has changed. */
        Composition outline(Model model) {
            try {
                return Composition.asFarAsKnown(model, new ModelShelf(this));
            } catch (Refusal refusal) {
                budget.check();
                if (!Refusal.isPermanent(refusal)) {
                    throw refusal;
                }
                return Composition.unresolved(model);
            }
        }
    }
}
