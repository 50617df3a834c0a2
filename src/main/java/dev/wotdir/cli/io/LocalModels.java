package dev.wotdir.cli.io;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.td.DocumentKind;
import dev.wotdir.td.model.Model;
import dev.wotdir.td.model.ModelNames;
import dev.wotdir.td.model.ModelSource;
import dev.wotdir.td.sdf.SdfFile;
import dev.wotdir.uri.Percent;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The Thing Models and SDF files among a command's inputs. Only their texts are kept, since there may be many. */
public final class LocalModels implements SdfFile.Source {
    /**
     * One model or SDF file.
     *
     * @param place where it was read, for messages
     * @param url the address that it stands for
     */
    public record ModelFile(String place, String name, Optional<String> url, boolean isSdf, String text) {
        /** Throws a {@link Refusal} if the text has a fault that {@link #of} does not look for. */
        public ObjectNode json() {
            return (ObjectNode) Json.parse(text, Inputs.MAX_NESTING);
        }

        public Model model() {
            return Model.stored(name, url, json());
        }

        /** Empty for any other document. */
        public static Optional<ModelFile> of(String place, String name, Optional<String> url, String text) {
            if (!text.contains("ThingModel") && !text.contains("\"sdf")) {
                return Optional.empty();
            }
            JsonNode head = Json.onlyMembers(text, TELLING);
            return DocumentKind.isThingModel(head) || DocumentKind.isSdf(head)
                    ? Optional.of(new ModelFile(place, name, url, DocumentKind.isSdf(head), text))
                    : Optional.empty();
        }
    }

    private static final Set<String> TELLING = Stream.concat(
                    Stream.of("@context", "@type"), DocumentKind.SDF_GROUPS.stream())
            .collect(Collectors.toSet());

    private final Map<String, ModelFile> byAddress = new HashMap<>();
    private final Map<String, List<ModelFile>> bySegment = new HashMap<>();
    private final Map<String, List<ModelFile>> byGlobalName = new HashMap<>();
    private final Consumer<ModelFile> onUse;

    /** {@code onUse} is told of each file that a reference leads to. */
    public LocalModels(Consumer<ModelFile> onUse) {
        this.onUse = onUse;
    }

    /** Throws a {@link Refusal} if the file does not parse. */
    public void add(ModelFile file) {
        ObjectNode json = file.json();
        if (file.isSdf()) {
            new SdfFile(file.name(), json)
                    .globalNames()
                    .forEach(name -> byGlobalName
                            .computeIfAbsent(name, any -> new ArrayList<>())
                            .add(file));
            return;
        }
        byAddress.putIfAbsent(file.name(), file);
        file.url().ifPresent(url -> byAddress.putIfAbsent(url, file));
        bySegment
                .computeIfAbsent(ModelNames.lastSegment(file.name()), any -> new ArrayList<>())
                .add(file);
    }

    /** The one model whose name a URL ends in, or else the only one with its last segment. */
    public Optional<ModelFile> likelyAt(String url) {
        String path = Percent.decodeInIri(url);
        List<ModelFile> alike = bySegment.getOrDefault(ModelNames.lastSegment(path), List.of());
        return alike.stream()
                .filter(file -> alike.size() == 1 || path.endsWith("/" + file.name()))
                .max(Comparator.comparingInt(file -> file.name().length()));
    }

    /** The Thing Models, for resolving. {@code onUrl} answers for a URL that no file stands for. */
    public ModelSource asSource(Function<String, Optional<Model>> onUrl) {
        return new ModelSource() {
            @Override
            public Optional<Model> stored(String address) {
                Optional<ModelFile> found = Optional.ofNullable(byAddress.get(address));
                found.ifPresent(onUse);
                return found.map(ModelFile::model);
            }

            @Override
            public List<String> namesEndingIn(String segment) {
                return bySegment.getOrDefault(segment, List.of()).stream()
                        .limit(2)
                        .map(ModelFile::name)
                        .toList();
            }

            @Override
            public Optional<Model> fetch(String url) {
                return onUrl.apply(url);
            }
        };
    }

    @Override
    public List<SdfFile> defining(String globalName) {
        List<ModelFile> files = byGlobalName.getOrDefault(globalName, List.of());
        files.forEach(onUse);
        return files.stream().map(file -> new SdfFile(file.name(), file.json())).toList();
    }
}
