package dev.wotdir.thingmodel;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wotdir.access.Caller;
import dev.wotdir.access.Scope;
import dev.wotdir.json.Json;
import dev.wotdir.runtime.Unis;
import dev.wotdir.td.change.BreakingChanges;
import dev.wotdir.td.model.ModelNames;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** Reads a stored Thing Model and its versions. Where no version is given, the current one is meant. */
@Singleton
public class Models {
    /** Some versions, and the number to continue after, unless they are the last. */
    public record VersionPage(List<ModelVersion> versions, OptionalLong next) {}

    /** An SDF file, and the checksum of the model that it converts to. */
    public record SdfSource(String text, long modelChecksum) {}

    private final ModelStore store;
    private final ModelVersionStore versions;
    private final ModelFinder finder;

    Models(ModelStore store, ModelVersionStore versions, ModelFinder finder) {
        this.store = store;
        this.versions = versions;
        this.finder = finder;
    }

    public Uni<Optional<StoredModel>> find(Caller caller, String name) {
        caller.require(Scope.READ);
        return store.find(ModelNames.require(name)).map(found -> found.map(CurrentModel::summary));
    }

    /** The model as it was stored, or with what it extends and refers to applied. */
    public Uni<byte[]> read(Caller caller, String name, OptionalLong version, boolean resolved) {
        caller.require(Scope.READ);
        return resolved
                ? finder.with(caller, source -> Json.bytes(source.resolve(source.named(name, version))))
                : finder.current(name)
                        .chain(current -> finder.text(current, version))
                        .map(text -> text.getBytes(UTF_8));
    }

    /** The SDF file that the model was converted from, if it was. */
    public Uni<Optional<SdfSource>> source(Caller caller, String name, OptionalLong version) {
        caller.require(Scope.READ);
        return finder.current(name)
                .chain(current -> finder.text(current, version)
                        .map(CurrentModel::checksum)
                        .chain(checksum -> versions.sdf(name, version.orElse(current.number()))
                                .map(sdf -> sdf.map(text -> new SdfSource(text, checksum)))));
    }

    /** Oldest first. */
    public Uni<VersionPage> versions(Caller caller, String name, long after) {
        caller.require(Scope.READ);
        return finder.current(name).chain(() -> versions.list(name, after)).chain(listed -> {
            List<ModelVersion> page = new ArrayList<>();
            OptionalLong next = listed.isEmpty()
                            || listed.get(listed.size() - 1).newest()
                    ? OptionalLong.empty()
                    : OptionalLong.of(listed.get(listed.size() - 1).version().number());
            return Unis.forEach(listed, each -> complete(caller, name, each).invoke(page::add))
                    .map(done -> new VersionPage(page, next));
        });
    }

    private Uni<ModelVersion> complete(Caller caller, String name, ModelVersionStore.Listed listed) {
        ModelVersion version = listed.version();
        return listed.compared()
                ? Uni.createFrom().item(version)
                : finder.with(
                        caller,
                        lookup -> version.with(BreakingChanges.between(
                                lookup.outline(lookup.named(name, OptionalLong.of(version.number() - 1L))),
                                lookup.outline(lookup.named(name, OptionalLong.of(version.number()))),
                                lookup.budget::check)));
    }
}
