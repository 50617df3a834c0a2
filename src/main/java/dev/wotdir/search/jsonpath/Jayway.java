package dev.wotdir.search.jsonpath;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.jayway.jsonpath.Configuration;
import com.jayway.jsonpath.InvalidPathException;
import com.jayway.jsonpath.JsonPath;
import com.jayway.jsonpath.PathNotFoundException;
import com.jayway.jsonpath.spi.json.JacksonJsonNodeJsonProvider;
import com.jayway.jsonpath.spi.mapper.JacksonMappingProvider;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.search.QueryBudget;
import dev.wotdir.search.QueryResult;
import dev.wotdir.search.TdSequence;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The dialect of Jayway JsonPath, under a query's budget. */
final class Jayway {
    private static final int BYTES_PER_NODE = 100;

    private Jayway() {}

    static boolean parses(String query) {
        try {
            compile(query);
            return true;
        } catch (Refusal e) {
            return false;
        }
    }

    private static JsonPath compile(String query) {
        try {
            return JsonPath.compile(query);
        } catch (InvalidPathException | IllegalArgumentException e) {
            throw Refusal.invalid("The Jayway JsonPath query has a mistake: " + withoutClassNames(e));
        }
    }

    /** Writes what was found as an array, also for a definite path or a function. */
    static void run(String query, Supplier<TdSequence> tds, QueryBudget budget, QueryResult out) {
        JsonPath path = compile(query);
        JaywayRegex.install();
        Provider provider = new Provider(budget);
        Configuration configuration = Configuration.builder()
                .jsonProvider(provider)
                .mappingProvider(new JacksonMappingProvider(provider.mapper()))
                .build();
        ArrayNode root = LazyArray.of(tds.get());
        ArrayNode found = Json.array();
        try {
            Object answer = path.read(root, configuration);
            if (answer instanceof ArrayNode many && !path.isDefinite()) {
                found = many;
            } else {
                provider.setArrayIndex(found, 0, answer);
            }
        } catch (PathNotFoundException nothing) {
            budget.check();
        } catch (RuntimeException e) {
            budget.check();
            throw e instanceof Refusal
                    ? e
                    : Refusal.invalid("The Jayway JsonPath query failed: " + withoutClassNames(e));
        }
        LazyArray.write(found, out);
    }

    private static String withoutClassNames(RuntimeException failure) {
        return Refusal.quote(String.valueOf(failure.getMessage()).replaceAll("\\b(?:java|com)\\.[\\w.$]+:? ?", ""));
    }

    /** Jayway reaches every value through its provider, which is therefore where the budget is checked. */
    static final class Provider extends JacksonJsonNodeJsonProvider {
        final QueryBudget budget;

        Provider(QueryBudget budget) {
            this.budget = budget;
        }

        ObjectMapper mapper() {
            return objectMapper;
        }

        @Override
        public boolean isArray(@Nullable Object value) {
            budget.check();
            return super.isArray(value);
        }

        @Override
        public boolean isMap(@Nullable Object value) {
            budget.check();
            return super.isMap(value);
        }

        @Override
        public void setArrayIndex(Object array, int index, @Nullable Object value) {
            // Filters put single values in short-lived arrays, so the first two items are not charged.
            if (index > 1) {
                budget.hold(BYTES_PER_NODE * (value instanceof JsonNode node ? nodesIn(node) : 1));
            }
            super.setArrayIndex(array, index, value);
        }

        private long nodesIn(JsonNode node) {
            long nodes = 1;
            for (JsonNode child : node) {
                nodes += nodesIn(child);
            }
            return nodes;
        }
    }
}
