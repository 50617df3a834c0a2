package dev.wotdir.td.catalogue;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.td.DocumentKind;
import dev.wotdir.td.check.ModelFaults;
import dev.wotdir.td.model.Composition;
import dev.wotdir.td.model.Model;
import dev.wotdir.td.model.ModelShelf;
import dev.wotdir.td.model.ModelSource;
import dev.wotdir.td.sdf.SdfConverter;
import dev.wotdir.td.sdf.SdfFile;
import java.util.List;
import java.util.Optional;

/**
 * Follows the references of a Thing Model or an SDF file as if it were stored, for the validation report.
 *
 * @param name what its relative references start from, and what messages call it
 * @param url the address that it stands for
 */
public record ReferenceCheck(String name, Optional<String> url, ModelSource models, SdfFile.Source sdfFiles) {
    /** The name for a document that has none. */
    public static final String UNNAMED = "this document";

    public ModelFaults of(ObjectNode document) {
        try {
            Optional<Refusal> unavailable = DocumentKind.isSdf(document)
                    ? SdfConverter.check(new SdfFile(name, document), sdfFiles, models::charge)
                    : checkModel(Model.stored(name, url, document));
            return new ModelFaults(List.of(), unavailable.map(this::mistakesIn).orElse(List.of()));
        } catch (Refusal refusal) {
            return new ModelFaults(mistakesIn(refusal), List.of());
        }
    }

    /** Throws what a write would be refused for, and returns what making a Thing would be refused for. */
    private Optional<Refusal> checkModel(Model model) {
        ModelShelf afterwards = new ModelShelf(models);
        afterwards.add(model);
        Composition.asFarAsKnown(model, afterwards);
        try {
            Composition.whole(model, models);
            return Optional.empty();
        } catch (Refusal refusal) {
            return Optional.of(refusal);
        }
    }

    /** Throws a refusal again if it is about the directory's time, memory or database. */
    private List<Mistake> mistakesIn(Refusal refusal) {
        if (!refusal.mistakes().isEmpty()) {
            return refusal.mistakes();
        }
        if (refusal.reason() != Refusal.Reason.INVALID) {
            throw refusal;
        }
        return List.of(new Mistake(Mistake.ROOT, "is refused. " + refusal.getMessage()));
    }
}
