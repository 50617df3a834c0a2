package dev.wotdir.td.model;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Models in memory, in front of another source's stored ones. It fetches nothing. */
public final class ModelShelf implements ModelSource {
    private final Optional<ModelSource> behind;
    private final Map<String, Model> byAddress = new HashMap<>();
    private final Map<String, Set<String>> bySegment = new HashMap<>();

    public ModelShelf() {
        this.behind = Optional.empty();
    }

    public ModelShelf(ModelSource behind) {
        this.behind = Optional.of(behind);
    }

    /** The model must have a name. */
    public void add(Model model) {
        String name = model.name().orElseThrow();
        byAddress.put(name, model);
        byAddress.put(model.address(), model);
        bySegment
                .computeIfAbsent(ModelNames.lastSegment(name), segment -> new TreeSet<>())
                .add(name);
    }

    @Override
    public Optional<Model> stored(String address) {
        return Optional.ofNullable(byAddress.get(address))
                .or(() -> behind.flatMap(source -> source.stored(address))
                        .filter(model -> !byAddress.containsKey(model.name().orElseThrow())));
    }

    @Override
    public List<String> namesEndingIn(String segment) {
        return Stream.concat(
                        bySegment.getOrDefault(segment, Set.of()).stream(),
                        behind.stream().flatMap(source -> source.namesEndingIn(segment).stream()))
                .distinct()
                .toList();
    }

    @Override
    public void charge(long bytes) {
        behind.ifPresent(source -> source.charge(bytes));
    }
}
