package dev.wotdir.cli.io;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.cli.io.LocalModels.ModelFile;
import dev.wotdir.json.DocumentStream;
import dev.wotdir.td.catalogue.ReferenceCheck;
import dev.wotdir.td.check.ModelFaults;
import dev.wotdir.td.model.Model;
import dev.wotdir.td.model.ModelNames;
import dev.wotdir.td.model.ModelSource;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Follows the references from one of a command's files to the others. Each model stands for its file's URL. */
public final class ModelsAmongFiles {
    private final LocalModels models = new LocalModels(file -> {});
    private final Map<String, String> namesByUrl = new HashMap<>();

    /** Reads the files for their models. A fault in one is left to the check of that file. */
    public ModelsAmongFiles(Inputs inputs, List<String> sources) {
        for (String source : sources) {
            Inputs.files(source).stream()
                    .filter(file -> Files.isRegularFile(Path.of(file)))
                    .forEach(file -> inputs.read(file, readerOf(Inputs.nameOf(file, source), urlOf(file))));
        }
    }

    private Inputs.Sink readerOf(String name, String url) {
        return new Inputs.Sink() {
            @Override
            public void document(String place, String text, DocumentStream.Encoding encoding) {
                ModelFile.of(place, name, Optional.of(url), text).ifPresent(file -> {
                    namesByUrl.putIfAbsent(url, name);
                    models.add(file);
                });
            }

            @Override
            public void unreadable(String place, String why) {}
        };
    }

    /** The resolved model that the {@code type} link of the TD at a place points to. */
    public Optional<JsonNode> linkedFrom(String place, String href) {
        return models.asSource(url -> models.likelyAt(url).map(ModelFile::model))
                .linkedFrom(urlOf(place), href);
    }

    /** The faults of the Thing Model or SDF file at a place. */
    public ModelFaults faultsOf(String place, ObjectNode document) {
        String checkedUrl = urlOf(place);
        String name = Optional.ofNullable(namesByUrl.get(checkedUrl))
                .filter(ModelNames::isValid)
                .orElse(ReferenceCheck.UNNAMED);
        ModelSource others = models.asSource(url -> otherLikelyAt(url, checkedUrl));
        return new ReferenceCheck(name, Optional.of(checkedUrl), others, models).of(document);
    }

    /** A model that refers to a namesake, such as its own earlier version, does not mean itself. */
    private Optional<Model> otherLikelyAt(String url, String checkedUrl) {
        return models.likelyAt(url)
                .filter(file -> !file.url().equals(Optional.of(checkedUrl)))
                .map(ModelFile::model);
    }

    private static String urlOf(String place) {
        return Path.of(place.replaceFirst(":\\d+$", ""))
                .toAbsolutePath()
                .normalize()
                .toUri()
                .toString();
    }
}
