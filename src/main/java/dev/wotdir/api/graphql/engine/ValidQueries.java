package dev.wotdir.api.graphql.engine;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import graphql.ExecutionInput;
import graphql.execution.preparsed.PreparsedDocumentEntry;
import graphql.execution.preparsed.PreparsedDocumentProvider;
import graphql.language.Document;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** Caches short queries that passed validation, since clients repeat them with different variables. */
final class ValidQueries implements PreparsedDocumentProvider {
    /** A parsed query takes up to a hundred times its text. */
    private static final int MAX_CHARACTERS = 64 << 10;

    private static final int MAX_LENGTH = 4096;

    private final Cache<String, Document> byText = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(MAX_CHARACTERS)
            .<String, Document>weigher((query, document) -> query.length())
            .build();

    Optional<Document> find(String query) {
        return Optional.ofNullable(byText.getIfPresent(query));
    }

    @Override
    public CompletableFuture<PreparsedDocumentEntry> getDocumentAsync(
            ExecutionInput input, Function<ExecutionInput, PreparsedDocumentEntry> parseAndValidate) {
        return CompletableFuture.completedFuture(find(input.getQuery())
                .map(PreparsedDocumentEntry::new)
                .orElseGet(() -> remembered(input.getQuery(), parseAndValidate.apply(input))));
    }

    private PreparsedDocumentEntry remembered(String query, PreparsedDocumentEntry entry) {
        if (!entry.hasErrors() && query.length() <= MAX_LENGTH) {
            byText.put(query, entry.getDocument());
        }
        return entry;
    }
}
