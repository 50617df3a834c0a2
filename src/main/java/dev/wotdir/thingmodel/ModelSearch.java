package dev.wotdir.thingmodel;

import dev.wotdir.Refusal;
import dev.wotdir.access.Caller;
import dev.wotdir.access.Scope;
import dev.wotdir.memory.MemoryBudget;
import dev.wotdir.memory.Share;
import dev.wotdir.runtime.Offload;
import dev.wotdir.runtime.Unis;
import dev.wotdir.search.listing.Filters;
import dev.wotdir.td.catalogue.ModelTerms;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;

/** Lists and searches the stored models. */
@Singleton
public class ModelSearch {
    /** How long a search works on the terms of 0.1.0's models before it gives up. */
    private static final Duration MAX_WAIT = Duration.ofSeconds(5);

    /** A page of models, and the name to continue after, unless it is the last. */
    public record Found(List<StoredModel> models, Optional<String> next) {}

    private final ModelStore store;
    private final ModelIndexStore index;
    private final MemoryBudget memory;

    ModelSearch(ModelStore store, ModelIndexStore index, MemoryBudget memory) {
        this.store = store;
        this.index = index;
        this.memory = memory;
    }

    /** {@code given} returns the value of {@code q}, {@code find}, {@code manufacturer}, {@code mpn}, {@code protocol} or {@code after}. */
    public Uni<Found> list(Caller caller, Function<String, Optional<String>> given, OptionalLong limit) {
        caller.require(Scope.READ);
        Function<String, Optional<String>> text = name -> given.apply(name).map(value -> Filters.storable(name, value));
        String after = text.apply("after").orElse("");
        long size = limit.orElse(Integer.MAX_VALUE);
        Set<String> terms = termsOf(text);
        Set<String> prefixes = wordTerms("find", text);
        Uni<List<StoredModel>> found = terms.isEmpty() && prefixes.isEmpty()
                ? index.page(after, size + 1)
                : search(() -> index.page(after, size + 1, terms, prefixes), System.nanoTime() + MAX_WAIT.toNanos());
        return found.map(all -> all.size() > size
                ? new Found(
                        all.subList(0, (int) size),
                        Optional.of(all.get((int) size - 1).name()))
                : new Found(all, Optional.empty()));
    }

    private static Set<String> wordTerms(String name, Function<String, Optional<String>> text) {
        Set<String> terms = new LinkedHashSet<>();
        text.apply(name).filter(typed -> !typed.isBlank()).ifPresent(typed -> {
            Set<String> words = Filters.wordsIn(name, typed);
            // A text without words finds nothing, as among Things. No word starts with a space.
            (words.isEmpty() ? Set.of(" ") : words).forEach(word -> terms.add(ModelTerms.word(word)));
        });
        return terms;
    }

    private static Set<String> termsOf(Function<String, Optional<String>> text) {
        Set<String> terms = wordTerms("q", text);
        for (String kind : List.of("manufacturer", "mpn")) {
            text.apply(kind).ifPresent(value -> terms.add(ModelTerms.exact(kind, value)));
        }
        text.apply("protocol").ifPresent(scheme -> terms.add(ModelTerms.exact("protocol", scheme.replace(' ', '+'))));
        return terms;
    }

    private Uni<List<StoredModel>> search(Supplier<Uni<Optional<List<StoredModel>>>> query, long deadline) {
        return query.get()
                .chain(page -> page.isPresent()
                        ? Uni.createFrom().item(page.get())
                        : Unis.repeatWhileTrue(() -> addMissingTerms(deadline)).chain(() -> search(query, deadline)));
    }

    /** Each model's terms are committed, so the next search goes on from there. Returns whether there may be more. */
    private Uni<Boolean> addMissingTerms(long deadline) {
        if (System.nanoTime() - deadline > 0) {
            throw Refusal.unavailable(
                    "The models that an earlier release has stored are still being indexed, so the answer would be incomplete. Try again.");
        }
        return store.findWithoutTerms()
                .chain(found -> found.isEmpty()
                        ? Uni.createFrom().item(false)
                        : addTerms(found.get()).replaceWith(true));
    }

    private Uni<Boolean> addTerms(CurrentModel model) {
        Supplier<String> terms =
                () -> ModelTerms.of(model.name(), model.parse(model.body()).json(), Optional.empty());
        return memory.with(
                Share.TRUSTED,
                account -> Offload.parsing(model.body(), account::take, terms)
                        .chain(found -> store.setTerms(model, found)));
    }
}
