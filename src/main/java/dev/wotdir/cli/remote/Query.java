package dev.wotdir.cli.remote;

import dev.wotdir.uri.Percent;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** The query of a request. */
public final class Query {
    private final List<Map.Entry<String, String>> parameters = new ArrayList<>();

    public Query with(String name, Object value) {
        parameters.add(Map.entry(name, value.toString()));
        return this;
    }

    public Query with(String name, Optional<?> value) {
        value.ifPresent(given -> with(name, given));
        return this;
    }

    public Query withEach(String name, Collection<String> values) {
        values.forEach(value -> with(name, value));
        return this;
    }

    public List<String> names() {
        return parameters.stream().map(Map.Entry::getKey).toList();
    }

    /** A path with this query. */
    public String on(String path) {
        return parameters.stream()
                .map(parameter -> parameter.getKey() + "=" + Percent.encode(parameter.getValue()))
                .collect(Collectors.joining(
                        "&", parameters.isEmpty() ? path : path + (path.contains("?") ? "&" : "?"), ""));
    }
}
