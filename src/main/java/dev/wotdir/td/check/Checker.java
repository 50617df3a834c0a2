package dev.wotdir.td.check;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.td.DocumentKind;
import dev.wotdir.td.schema.ModelValidator;
import dev.wotdir.td.schema.TdValidator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Makes the validation report of a TD, a Thing Model or an SDF file. Thread-safe if its functions are.
 *
 * @param modelSchema gives the schema mistakes of a Thing Model
 * @param resolvedModelByHref gives the model, with its {@code tm:optional}, for the {@code href} of a TD's
 *     {@code rel: type} link as it is written; asked at most once a document, and may throw a {@link Refusal}
 * @param rdfWarnings gives what the conversion of a document to RDF ignores or changes
 * @param modelFaults follows the references of an SDF file, or of a Thing Model that passes its schema
 */
public record Checker(
        Function<JsonNode, List<Mistake>> modelSchema,
        Function<String, Optional<JsonNode>> resolvedModelByHref,
        Function<JsonNode, List<Mistake>> rdfWarnings,
        Function<ObjectNode, ModelFaults> modelFaults) {
    /** Looks at nothing but a TD or a Thing Model itself, and not at its RDF. */
    public static final Checker ALONE = new Checker(
            ModelValidator::mistakesIn, href -> Optional.empty(), td -> List.of(), model -> ModelFaults.NONE);

    /** If the text does not parse, only the parse errors are reported. */
    public Report check(String text, int maxNesting) {
        Duplicates duplicates = new Duplicates();
        JsonNode document;
        try {
            document = Json.parse(text, maxNesting, duplicates::note);
        } catch (Refusal refusal) {
            return new Findings()
                    .add(Check.JSON, refusal.mistakes().stream().filter(mistake -> !Duplicates.isConflict(mistake)))
                    .add(Check.DUPLICATE_NAME, refusal.mistakes().stream().filter(Duplicates::isConflict))
                    .report();
        }

        return findingsIn(CheckedDocument.of(document))
                .add(Check.DUPLICATE_NAME, duplicates.names().stream())
                .add(Check.DUPLICATE_MEMBER, duplicates.members().stream())
                .report();
    }

    public Report check(JsonNode document) {
        return findingsIn(CheckedDocument.of(document)).report();
    }

    /** Whether a TD has what a resolved model requires, and differs from it in nothing that the report would name. */
    public static boolean fits(JsonNode td, JsonNode model) {
        return Stream.concat(ModelChecks.missingAffordance(td, model), ModelChecks.mismatch(td, model))
                .findAny()
                .isEmpty();
    }

    private Findings findingsIn(CheckedDocument subject) {
        if (subject.json() instanceof ObjectNode file && DocumentKind.isSdf(file)) {
            ModelFaults faults = modelFaults.apply(file);
            return new Findings()
                    .add(Check.SDF, faults.errors().stream())
                    .add(Check.MODEL_UNAVAILABLE, faults.unavailable().stream());
        }
        List<Mistake> ofSchema =
                subject.isModel() ? modelSchema.apply(subject.json()) : TdValidator.mistakesIn(subject.json());
        // Resolving would report a dangling tm:optional a second time.
        boolean resolves = subject.isModel()
                && ofSchema.isEmpty()
                && ModelChecks.danglingOptional(subject).findAny().isEmpty();
        ModelFaults faults =
                resolves && subject.json() instanceof ObjectNode model ? modelFaults.apply(model) : ModelFaults.NONE;
        LinkedModel linked = LinkedModel.of(subject, resolvedModelByHref);
        return new Findings()
                .add(Check.SCHEMA, ofSchema.stream())
                .add(Check.UNDEFINED_SECURITY, SecurityChecks.undefinedSecurity(subject))
                .add(Check.UNDEFINED_SCHEMA, DataSchemaChecks.undefinedSchema(subject))
                .add(Check.UNDECLARED_URI_VARIABLE, FormChecks.undeclaredUriVariable(subject))
                .add(Check.SECURITY_URI_VARIABLE, SecurityChecks.uriVariable(subject))
                .add(Check.MULTIPLE_TYPE_LINKS, ModelChecks.multipleTypeLinks(subject))
                .add(Check.MODEL_AFFORDANCE_MISSING, ModelChecks.missingAffordance(subject.json(), linked.json()))
                .add(Check.DANGLING_OPTIONAL, ModelChecks.danglingOptional(subject))
                .add(Check.BROKEN_REFERENCE, faults.errors().stream())
                .add(Check.JSON_LD, ContextChecks.jsonLd(subject, rdfWarnings.apply(subject.json())))
                .add(Check.UNKNOWN_CONTEXT, ContextChecks.unknownContext(subject))
                .add(Check.UNDEFINED_PREFIX, ContextChecks.undefinedPrefix(subject))
                .add(Check.ENUM_WITH_CONST, DataSchemaChecks.enumWithConst(subject))
                .add(Check.OBJECT_WITHOUT_PROPERTIES, DataSchemaChecks.objectWithoutProperties(subject))
                .add(Check.ARRAY_WITHOUT_ITEMS, DataSchemaChecks.arrayWithoutItems(subject))
                .add(Check.INCONSISTENT_LANGUAGES, InconsistentLanguages.in(subject))
                .add(Check.READ_WRITE_ONLY, DataSchemaChecks.readWriteOnly(subject))
                .add(Check.RELATIVE_HREF, FormChecks.relativeHref(subject))
                .add(Check.MALFORMED_CONTENT_TYPE, FormChecks.malformedContentType(subject))
                .add(Check.FOREIGN_BINDING_TERM, FormChecks.foreignBindingTerm(subject))
                .add(Check.BINDING, FormChecks.binding(subject))
                .add(Check.IGNORED_MODEL_TERM, ModelChecks.ignoredTerms(subject))
                .add(
                        Check.MODEL_UNAVAILABLE,
                        Stream.concat(linked.unavailable().stream(), faults.unavailable().stream()))
                .add(Check.MODEL_MISMATCH, ModelChecks.mismatch(subject.json(), linked.json()))
                .add(Check.IMPLICIT_DEFAULT, ImplicitDefault.in(subject));
    }
}
