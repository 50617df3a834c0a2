package dev.wotdir.thingmodel;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wotdir.access.Caller;
import dev.wotdir.access.Scope;
import dev.wotdir.json.Json;
import dev.wotdir.runtime.Unis;
import dev.wotdir.td.catalogue.PlaceholderUse;
import dev.wotdir.td.change.BreakingChanges;
import dev.wotdir.td.model.Composition;
import dev.wotdir.td.model.ModelNames;
import dev.wotdir.uri.Percent;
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

    /** The stored model that the target of a {@code type} link means, by the rule of {@link ModelThings}. */
    public Uni<Optional<StoredModel>> linked(Caller caller, String href) {
        caller.require(Scope.READ);
        int path = href.lastIndexOf(ModelNames.PATH);
        Optional<String> name = Optional.of(href)
                .filter(any -> path >= 0)
                .map(any -> Percent.decodeInIri(href.substring(path + ModelNames.PATH.length())))
                .filter(ModelNames::isValid);
        return store.find(href)
                .map(found -> found.filter(model -> model.summary().url().equals(Optional.of(href))))
                .chain(found -> found.isEmpty() && name.isPresent()
                        ? store.find(name.get())
                        : Uni.createFrom().item(found))
                .map(found -> found.map(CurrentModel::summary));
    }

    /** Whether the caller may replace or delete the model. */
    public Uni<Boolean> isWritable(Caller caller, String name) {
        return caller.allows(Scope.WRITE)
                ? finder.current(name).map(model -> caller.isOwnerOrAdmin(model.owner()))
                : Uni.createFrom().item(false);
    }

    /** The placeholders of the resolved model and its parts. */
    public Uni<List<PlaceholderUse>> placeholders(Caller caller, String name, OptionalLong version) {
        caller.require(Scope.READ);
        return finder.with(caller, source -> PlaceholderUse.in(Composition.whole(source.named(name, version), source)));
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
