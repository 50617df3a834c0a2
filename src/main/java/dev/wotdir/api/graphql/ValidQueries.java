package dev.wotdir.api.graphql;

import graphql.ExecutionInput;
import graphql.execution.preparsed.PreparsedDocumentEntry;
import graphql.execution.preparsed.PreparsedDocumentProvider;
import graphql.language.Document;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** Remembers the latest short queries that were valid, since clients repeat theirs with other variables. */
final class ValidQueries implements PreparsedDocumentProvider {
    private static final int MOST = 200;
    private static final int LONGEST = 4096;

    private final Map<String, Document> byText = new LinkedHashMap<>(16, 0.75f, true);

    synchronized Optional<Document> find(String query) {
        return Optional.ofNullable(byText.get(query));
    }

    @Override
    public CompletableFuture<PreparsedDocumentEntry> getDocumentAsync(
            ExecutionInput input, Function<ExecutionInput, PreparsedDocumentEntry> parseAndValidate) {
        return CompletableFuture.completedFuture(find(input.getQuery())
                .map(PreparsedDocumentEntry::new)
                .orElseGet(() -> remembered(input.getQuery(), parseAndValidate.apply(input))));
    }

    private synchronized PreparsedDocumentEntry remembered(String query, PreparsedDocumentEntry entry) {
        if (!entry.hasErrors() && query.length() <= LONGEST) {
            byText.put(query, entry.getDocument());
            if (byText.size() > MOST) {
                byText.remove(byText.keySet().iterator().next());
            }
        }
        return entry;
    }
}
