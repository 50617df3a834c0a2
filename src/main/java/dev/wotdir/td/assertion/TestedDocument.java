package dev.wotdir.td.assertion;

import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.json.DocumentStream;
import dev.wotdir.json.Json;
import dev.wotdir.td.DocumentKind;
import dev.wotdir.td.Part;
import dev.wotdir.td.check.Checker;
import dev.wotdir.td.check.Finding;
import dev.wotdir.td.check.Place;
import dev.wotdir.td.check.Report;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A TD or a Thing Model, with its objects by the classes that they belong to, and its validation report. */
final class TestedDocument {
    final Place root;
    final DocumentStream.Encoding encoding;
    private final Map<String, List<Place>> byClass = new HashMap<>();
    private final List<Finding> findings;
    private final Set<String> withRepeatedNames = new HashSet<>();

    /** Throws a {@link Refusal} unless the text is a JSON object, and no SDF file. It may repeat names, which some assertions are about. */
    TestedDocument(String text, DocumentStream.Encoding encoding, int maxNesting) {
        this.encoding = encoding;
        this.root = Place.root(Json.parseKeepingLast(text, maxNesting, path -> {
            if (path.size() == 2) {
                withRepeatedNames.add(path.getFirst().toString());
            }
        }));
        if (!root.value().isObject()) {
            throw Refusal.invalidField(Mistake.ROOT, "must be one JSON object");
        }
        if (DocumentKind.isSdf(root.value())) {
            throw Refusal.invalid("This is an SDF file. Assertions are about TDs and Thing Models.");
        }
        Part.all(root.value()).forEach(this::classify);
        Report report = Checker.ALONE.check(root.value());
        this.findings = Stream.concat(report.errors().stream(), report.warnings().stream())
                .toList();
    }

    private void classify(Part part) {
        Place place = Place.of(part);
        add("Any", place);
        switch (part.kind()) {
            case THING -> {
                add("Thing", place);
                add("VersionInfo", place.at("version"));
            }
            case PROPERTY -> addAffordance("PropertyAffordance", place);
            case ACTION -> addAffordance("ActionAffordance", place);
            case EVENT -> addAffordance("EventAffordance", place);
            case LINK -> add("Link", place);
            case FORM -> {
                add("Form", place);
                add("ExpectedResponse", place.at("response"));
                place.at("additionalResponses").oneOrMany().forEach(each -> add("AdditionalExpectedResponse", each));
            }
            case SECURITY_SCHEME -> {
                add("SecurityScheme", place);
                add(Vocabulary.SCHEMES.getOrDefault(place.at("scheme").text(), "OtherSecurityScheme"), place);
            }
            case DATA_SCHEMA -> {}
        }
        if (part.isDataSchema()) {
            add("DataSchema", place);
            String type = place.at("type").text();
            if (Vocabulary.DATA_TYPES.contains(type)) {
                add(type.substring(0, 1).toUpperCase(Locale.ROOT) + type.substring(1) + "Schema", place);
            }
        }
    }

    private void addAffordance(String className, Place place) {
        add(className, place);
        add("InteractionAffordance", place);
    }

    private void add(String className, Place place) {
        if (place.value().isObject()) {
            byClass.computeIfAbsent(className, name -> new ArrayList<>()).add(place);
        }
    }

    boolean isModel() {
        return DocumentKind.isThingModel(root.value());
    }

    /** The objects of a class of the standard, or of {@code Any} or {@code OtherSecurityScheme}. */
    Stream<Place> instancesOf(String className) {
        return byClass.getOrDefault(className, List.of()).stream();
    }

    /** Every value, at any depth. They are not kept, since each has its own path. */
    Stream<Place> values() {
        return Stream.of(root).mapMulti(TestedDocument::visit);
    }

    private static void visit(Place place, Consumer<Place> visitor) {
        visitor.accept(place);
        (place.value().isArray() ? place.oneOrMany() : place.members()).forEach(inner -> visit(inner, visitor));
    }

    /** A failure, if the validation report has a finding of this check whose description starts like this. */
    Verdict failureIn(String check, String start) {
        return findings.stream()
                .filter(finding ->
                        finding.check().equals(check) && finding.description().startsWith(start))
                .findFirst()
                .map(finding -> Verdict.fail(finding.field(), finding.description()))
                .orElse(Verdict.NOT_SHOWN);
    }

    boolean repeatsNameIn(String member) {
        return withRepeatedNames.contains(member);
    }
}
