package dev.wotdir.thingmodel;

import dev.wotdir.Settings;
import dev.wotdir.access.Caller;
import dev.wotdir.directory.DocumentParser;
import dev.wotdir.json.TreeSize;
import dev.wotdir.outbound.Answer;
import dev.wotdir.outbound.Call;
import dev.wotdir.outbound.Outbound;
import dev.wotdir.search.QueryBudget;
import dev.wotdir.search.QueryPool;
import dev.wotdir.td.model.Model;
import dev.wotdir.td.model.ModelSource;
import dev.wotdir.uri.References;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/** Finds the models that documents refer to: first among the stored ones, then on servers that may be contacted. */
@Singleton
record ModelFinder(ModelStore store, Outbound outbound, DocumentParser parser, QueryPool pool, Settings settings) {
    /** Runs work that looks models up, off the event loop and within a query's budget. */
    <T> Uni<T> with(Caller caller, Function<Lookup, T> work) {
        return pool.run(caller, budget -> work.apply(new Lookup(budget)));
    }

    /** The lookups of one request. A model's address is its URL if it has one, and otherwise its name. */
    final class Lookup implements ModelSource {
        private final QueryBudget budget;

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

        Model named(String name) {
            return stored(Models.checked(name)).orElseThrow(() -> Models.notFound(name));
        }

        @Override
        public Optional<Model> find(String reference, String from) {
            String target = References.resolve(from, reference);
            boolean absolute = References.scheme(target).isPresent();
            String name = reference.replaceFirst("^(\\./|/?models/)", "");
            return (absolute ? stored(target) : Optional.<Model>empty())
                    .or(() -> Models.NAME.matcher(name).matches() ? stored(name) : Optional.empty())
                    .or(() -> target.matches("(?is)https?:.*") ? fetched(target) : Optional.empty());
        }

        private Optional<Model> stored(String address) {
            return budget.await(store.find(address))
                    .map(stored -> model(Objects.requireNonNullElse(stored.url, stored.name), stored.body));
        }

        private Optional<Model> fetched(String url) {
            Call call =
                    Call.get(Call.url(url), Map.of("Accept", "application/tm+json, application/json;q=0.9, */*;q=0.1"));
            long maxBytes = settings.maxBodySize().asLongValue();
            Answer answer = budget.await(outbound.fetch(call, maxBytes, budget.account()));
            return answer.isGone()
                    ? Optional.empty()
                    : Optional.of(model(
                            answer.url().toString(), answer.successful(call).text()));
        }

        private Model model(String address, String text) {
            charge(text);
            return new Model(address, parser.model(text));
        }
    }
}
