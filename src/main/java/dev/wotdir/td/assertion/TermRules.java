package dev.wotdir.td.assertion;

import static dev.wotdir.td.assertion.Selection.all;
import static dev.wotdir.td.assertion.Shape.ARRAY;
import static dev.wotdir.td.assertion.Shape.COUNT;
import static dev.wotdir.td.assertion.Shape.FLAG;
import static dev.wotdir.td.assertion.Shape.FORMS;
import static dev.wotdir.td.assertion.Shape.INTEGER;
import static dev.wotdir.td.assertion.Shape.MAP;
import static dev.wotdir.td.assertion.Shape.NUMBER;
import static dev.wotdir.td.assertion.Shape.OBJECT;
import static dev.wotdir.td.assertion.Shape.OBJECT_LIST;
import static dev.wotdir.td.assertion.Shape.TEXT;
import static dev.wotdir.td.assertion.Shape.TEXT_LIST;
import static dev.wotdir.td.assertion.Shape.TIME;
import static dev.wotdir.td.assertion.Shape.URI;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The assertions that only ask whether a term occurs and is well-formed. */
final class TermRules {
    private static final String OF_AFFORDANCE = "@type title titles description descriptions forms uriVariables ";
    private static final String OF_DATA = "const enum format type unit oneOf readOnly writeOnly properties required "
            + "items minItems maxItems minLength maxLength contentEncoding contentMediaType ";
    private static final String BOUNDS = "minimum maximum exclusiveMinimum exclusiveMaximum multipleOf";
    private static final String DATA_CLASSES = " DataSchema NumberSchema ArraySchema ObjectSchema StringSchema";

    private TermRules() {}

    static void addTo(RuleTable rules) {
        for (Vocabulary.Term term : Vocabulary.TERMS) {
            rules.td(
                    "td-vocab-" + id(term.name()) + "--" + term.owner(),
                    all(term.owner()).use(term));
        }
        values(rules, "Form", "op", Vocabulary.OPERATIONS);
        values(rules, "DataSchema", "type", Vocabulary.DATA_TYPES);
        values(rules, "SecurityScheme", "scheme", Vocabulary.words("nosec auto basic digest apikey bearer psk oauth2"));

        family(rules, "td-property-names", "PropertyAffordance", OF_AFFORDANCE + OF_DATA + BOUNDS + " observable");
        family(rules, "td-action-names", "ActionAffordance", OF_AFFORDANCE + "input output safe idempotent");
        family(
                rules,
                "td-event-names",
                "EventAffordance",
                OF_AFFORDANCE + "subscription data dataResponse cancellation");
        family(rules, "td-action-objects", "ActionAffordance", "input output");
        family(rules, "td-event-objects", "EventAffordance", "subscription data dataResponse cancellation");
        family(
                rules,
                "td-objects",
                "Thing",
                "version descriptions properties actions events securityDefinitions schemaDefinitions uriVariables");
        family(rules, "td-arrays", "Thing", "links forms");
        family(rules, "td-data-schema", "DataSchema", OF_DATA + "@type title titles description descriptions pattern");
        family(rules, "td-data-schema-arrays", "DataSchema", "enum oneOf required");
        for (String owner : List.of("NumberSchema", "IntegerSchema")) {
            Vocabulary.words(BOUNDS)
                    .forEach(name -> rules.td("td-data-schema_" + name + "-" + owner, use(owner, name)));
        }

        rules.td("td-data-schema-objects", use("DataSchema", "properties"));
        rules.td("td-data-schema-objects-arrays", use("DataSchema", "items"));
        rules.td("td-property-arrays", use("PropertyAffordance", "forms"));
        rules.td("td-action-arrays", use("ActionAffordance", "forms"));
        rules.td("td-event-arrays", use("EventAffordance", "forms"));
        rules.td("td-form-response-object", use("Form", "response"));
        rules.td("td-forms-response", use("ExpectedResponse", "contentType"));
        rules.td("well-known-operation-types-only", use("Form", "op"));
        rules.td("td-security", use("Thing", "securityDefinitions"));
        rules.td("td-security-activation", use("Thing", "security"));

        rules.td("td-context-toplevel", useAll("Thing"::equals));
        rules.td("td-forms", useAll("Form"::equals));
        rules.td("td-links", useAll("Link"::equals));
        rules.td("td-version", useAll("VersionInfo"::equals));
        rules.td("td-security-schemes", useAll(owner -> owner.endsWith("SecurityScheme")));

        rules.td("td-string-type", ofShapes(TEXT, URI));
        rules.td("td-boolean-type", ofShapes(FLAG));
        rules.td("td-number-type", ofShapes(NUMBER));
        rules.td("td-datetime-type", ofShapes(TIME));
        rules.td("td-map-type", ofShapes(MAP));
        rules.td("td-array-type", ofShapes(ARRAY, TEXT_LIST, OBJECT_LIST, FORMS));
        rules.td("td-class-type", all("Thing").occurs().and(ofShapes(OBJECT)));
        rules.td(
                "td-integer-type",
                valuesOf(INTEGER, COUNT)
                        .must(
                                place -> place.value().isNumber()
                                        && place.value().asText().matches("-?\\d+"),
                                "must be a number without a fraction or an exponent"));
    }

    private static String id(String term) {
        return term.replace("@", "at-");
    }

    /** The term may be one that the class inherits. */
    private static Rule use(String owner, String name) {
        String above = owner.endsWith("Affordance") ? " InteractionAffordance" : "";
        return all(owner).use(Vocabulary.term(owner + above + DATA_CLASSES, name));
    }

    private static void family(RuleTable rules, String parent, String owner, String names) {
        Vocabulary.words(names).forEach(name -> rules.td(parent + "_" + id(name), use(owner, name)));
    }

    private static void values(RuleTable rules, String owner, String name, List<String> values) {
        values.forEach(value -> rules.td(
                "td-vocab-" + name + "--" + owner + "_" + value,
                all(owner)
                        .at(name)
                        .items()
                        .where(item -> item.text().equals(value))
                        .occurs()));
    }

    private static Rule useAll(Predicate<String> owner) {
        return together(Vocabulary.TERMS.stream()
                .filter(term -> owner.test(term.owner()))
                .map(term -> all(term.owner()).use(term)));
    }

    private static Rule ofShapes(Shape... shapes) {
        return together(
                termsOf(shapes).map(term -> all(term.owner()).at(term.name()).are(term.shape())));
    }

    private static Rule together(Stream<Rule> rules) {
        return rules.reduce(Rule::and).orElseThrow();
    }

    private static Selection valuesOf(Shape... shapes) {
        List<Selection> each =
                termsOf(shapes).map(term -> all(term.owner()).at(term.name())).toList();
        return document -> each.stream().flatMap(selection -> selection.in(document));
    }

    private static Stream<Vocabulary.Term> termsOf(Shape... shapes) {
        return Vocabulary.TERMS.stream().filter(term -> List.of(shapes).contains(term.shape()));
    }
}
