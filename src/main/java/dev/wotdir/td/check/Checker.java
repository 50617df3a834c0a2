package dev.wotdir.td.check;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.td.Json;
import dev.wotdir.td.TdValidator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Makes the validation report of a TD or a Thing Model. Thread-safe if its functions are. */
public final class Checker {
    private final Function<JsonNode, List<Mistake>> modelSchema;
    private final Function<String, Optional<JsonNode>> resolvedModelByHref;
    private final Function<JsonNode, List<Mistake>> rdfWarnings;

    /**
     * @param modelSchema gives the schema mistakes of a Thing Model
     * @param resolvedModelByHref gives the model, with its {@code tm:optional}, for the {@code href} of a TD's
     *     {@code rel: type} link as it is written; asked at most once a document, and may throw a {@link Refusal}
     * @param rdfWarnings gives what the conversion of a document to RDF ignores or changes
     */
    public Checker(
            Function<JsonNode, List<Mistake>> modelSchema,
            Function<String, Optional<JsonNode>> resolvedModelByHref,
            Function<JsonNode, List<Mistake>> rdfWarnings) {
        this.rdfWarnings = rdfWarnings;
        this.modelSchema = modelSchema;
        this.resolvedModelByHref = resolvedModelByHref;
    }

    /** If the text does not parse, only the parse errors are reported. */
    public Report check(String text, int maxNesting) {
        JsonNode document;
        try {
            document = Json.parse(text, maxNesting);
        } catch (Refusal refusal) {
            return new Findings()
                    .add(Check.JSON, refusal.mistakes().stream().filter(mistake -> !Duplicates.isConflict(mistake)))
                    .add(Check.DUPLICATE_NAME, refusal.mistakes().stream().filter(Duplicates::isConflict))
                    .report();
        }
        Duplicates duplicates = Duplicates.in(text);
        return findingsIn(Subject.of(document))
                .add(Check.DUPLICATE_NAME, duplicates.names().stream())
                .add(Check.DUPLICATE_MEMBER, duplicates.members().stream())
                .report();
    }

    public Report check(JsonNode document) {
        return findingsIn(Subject.of(document)).report();
    }

    private Findings findingsIn(Subject subject) {
        Function<JsonNode, List<Mistake>> schema = subject.isModel() ? modelSchema : TdValidator::mistakesIn;
        LinkedModel linked = LinkedModel.of(subject, resolvedModelByHref);
        return new Findings()
                .add(Check.SCHEMA, schema.apply(subject.json()).stream())
                .add(Check.UNDEFINED_SECURITY, UndefinedSecurity.in(subject))
                .add(Check.UNDEFINED_SCHEMA, UndefinedSchema.in(subject))
                .add(Check.UNDECLARED_URI_VARIABLE, UndeclaredUriVariable.in(subject))
                .add(Check.SECURITY_URI_VARIABLE, SecurityUriVariable.in(subject))
                .add(Check.MULTIPLE_TYPE_LINKS, MultipleTypeLinks.in(subject))
                .add(Check.MODEL_AFFORDANCE_MISSING, ModelAffordanceMissing.in(subject, linked.json()))
                .add(Check.DANGLING_OPTIONAL, DanglingOptional.in(subject))
                .add(Check.JSON_LD, JsonLd.in(subject, rdfWarnings.apply(subject.json())))
                .add(Check.UNKNOWN_CONTEXT, UnknownContext.in(subject))
                .add(Check.UNDEFINED_PREFIX, UndefinedPrefix.in(subject))
                .add(Check.ENUM_WITH_CONST, EnumWithConst.in(subject))
                .add(Check.OBJECT_WITHOUT_PROPERTIES, UndescribedContent.objectsIn(subject))
                .add(Check.ARRAY_WITHOUT_ITEMS, UndescribedContent.arraysIn(subject))
                .add(Check.INCONSISTENT_LANGUAGES, InconsistentLanguages.in(subject))
                .add(Check.READ_WRITE_ONLY, ReadWriteOnly.in(subject))
                .add(Check.RELATIVE_HREF, RelativeHref.in(subject))
                .add(Check.MALFORMED_CONTENT_TYPE, MalformedContentType.in(subject))
                .add(Check.FOREIGN_BINDING_TERM, ForeignBindingTerm.in(subject))
                .add(Check.MODEL_UNAVAILABLE, linked.unavailable().stream())
                .add(Check.MODEL_MISMATCH, ModelMismatch.in(subject, linked.json()))
                .add(Check.IMPLICIT_DEFAULT, ImplicitDefault.in(subject));
    }
}
