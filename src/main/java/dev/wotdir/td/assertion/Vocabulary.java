package dev.wotdir.td.assertion;

import static dev.wotdir.td.assertion.Shape.ANY;
import static dev.wotdir.td.assertion.Shape.ARRAY;
import static dev.wotdir.td.assertion.Shape.CONTEXT;
import static dev.wotdir.td.assertion.Shape.COUNT;
import static dev.wotdir.td.assertion.Shape.FLAG;
import static dev.wotdir.td.assertion.Shape.FORMS;
import static dev.wotdir.td.assertion.Shape.INTEGER;
import static dev.wotdir.td.assertion.Shape.LANGUAGES;
import static dev.wotdir.td.assertion.Shape.MAP;
import static dev.wotdir.td.assertion.Shape.NUMBER;
import static dev.wotdir.td.assertion.Shape.OBJECT;
import static dev.wotdir.td.assertion.Shape.OBJECTS;
import static dev.wotdir.td.assertion.Shape.OBJECT_LIST;
import static dev.wotdir.td.assertion.Shape.TEXT;
import static dev.wotdir.td.assertion.Shape.TEXTS;
import static dev.wotdir.td.assertion.Shape.TEXT_LIST;
import static dev.wotdir.td.assertion.Shape.TIME;
import static dev.wotdir.td.assertion.Shape.TRANSLATIONS;
import static dev.wotdir.td.assertion.Shape.URI;

import dev.wotdir.td.AffordanceKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The classes of TD 1.1, section 5.3, and their terms. */
final class Vocabulary {
    /** @param owner the class that defines it */
    record Term(String owner, String name, Shape shape, boolean mandatory) {}

    static final List<String> DATA_TYPES = words("object array string number integer boolean null");
    static final List<String> THING_OPERATIONS = words("readallproperties writeallproperties readmultipleproperties "
            + "writemultipleproperties observeallproperties unobserveallproperties queryallactions "
            + "subscribeallevents unsubscribeallevents");
    static final List<String> OPERATIONS = Stream.concat(
                    Stream.of(AffordanceKind.values()).flatMap(kind -> kind.operations().stream()),
                    THING_OPERATIONS.stream())
            .toList();

    /** The class for each value of {@code scheme}. */
    static final Map<String, String> SCHEMES = Map.of(
            "nosec", "NoSecurityScheme",
            "auto", "AutoSecurityScheme",
            "combo", "ComboSecurityScheme",
            "basic", "BasicSecurityScheme",
            "digest", "DigestSecurityScheme",
            "apikey", "APIKeySecurityScheme",
            "bearer", "BearerSecurityScheme",
            "psk", "PSKSecurityScheme",
            "oauth2", "OAuth2SecurityScheme");

    static final List<Term> TERMS = new Vocabulary().all();

    private final List<Term> terms = new ArrayList<>();
    private List<String> owners = List.of();

    private Vocabulary() {}

    /** A mandatory term ends in an exclamation mark. */
    private List<Term> all() {
        String bounds = "minimum maximum exclusiveMinimum exclusiveMaximum multipleOf";
        in("Thing InteractionAffordance DataSchema SecurityScheme")
                .has(TEXTS, "@type")
                .has(TEXT, "description")
                .has(TRANSLATIONS, "descriptions");
        in("Thing InteractionAffordance DataSchema").has(TRANSLATIONS, "titles");
        in("Thing")
                .has(CONTEXT, "@context!")
                .has(URI, "id")
                .has(TEXT, "title! support base")
                .has(TIME, "created modified");
        in("Thing").has(MAP, "properties actions events securityDefinitions! schemaDefinitions uriVariables");
        in("Thing")
                .has(TEXTS, "security! profile")
                .has(OBJECT, "version")
                .has(OBJECT_LIST, "links")
                .has(FORMS, "forms");
        in("InteractionAffordance").has(TEXT, "title").has(FORMS, "forms!").has(MAP, "uriVariables");
        in("PropertyAffordance").has(FLAG, "observable");
        in("ActionAffordance").has(OBJECT, "input output").has(FLAG, "safe idempotent synchronous");
        in("EventAffordance").has(OBJECT, "subscription data dataResponse cancellation");
        in("VersionInfo").has(TEXT, "instance! model");
        in("DataSchema")
                .has(TEXT, "title unit format")
                .has(ANY, "const default")
                .has(FLAG, "readOnly writeOnly");
        in("DataSchema").has(OBJECT_LIST, "oneOf").has(ARRAY, "enum").has(Shape.oneOf(DATA_TYPES), "type");
        in("ArraySchema").has(OBJECTS, "items").has(COUNT, "minItems maxItems");
        in("NumberSchema").has(NUMBER, bounds);
        in("IntegerSchema").has(INTEGER, bounds);
        in("ObjectSchema").has(MAP, "properties").has(TEXT_LIST, "required");
        in("StringSchema").has(COUNT, "minLength maxLength").has(TEXT, "pattern contentEncoding contentMediaType");
        in("SecurityScheme").has(TEXT, "scheme! proxy");
        in("ComboSecurityScheme").has(TEXT_LIST, "oneOf allOf");
        in("BasicSecurityScheme DigestSecurityScheme BearerSecurityScheme")
                .has(TEXT, "name")
                .has(Shape.oneOf(words("header query body cookie auto")), "in");
        in("APIKeySecurityScheme").has(TEXT, "name").has(Shape.oneOf(words("header query body cookie uri auto")), "in");
        in("DigestSecurityScheme").has(Shape.oneOf(words("auth auth-int")), "qop");
        in("BearerSecurityScheme").has(TEXT, "authorization alg format");
        in("PSKSecurityScheme").has(TEXT, "identity");
        in("OAuth2SecurityScheme")
                .has(TEXT, "flow! authorization token refresh")
                .has(TEXTS, "scopes");
        in("Link").has(TEXT, "href! type rel anchor sizes").has(LANGUAGES, "hreflang");
        in("Form").has(TEXT, "href! contentType contentCoding subprotocol").has(TEXTS, "security scopes");
        in("Form")
                .has(OBJECT, "response")
                .has(OBJECT_LIST, "additionalResponses")
                .has(Shape.someOf(OPERATIONS), "op");
        in("ExpectedResponse").has(TEXT, "contentType!");
        in("AdditionalExpectedResponse").has(FLAG, "success").has(TEXT, "contentType schema");
        return List.copyOf(terms);
    }

    private Vocabulary in(String classes) {
        owners = words(classes);
        return this;
    }

    private Vocabulary has(Shape shape, String names) {
        for (String owner : owners) {
            words(names).forEach(name -> terms.add(new Term(owner, name.replace("!", ""), shape, name.endsWith("!"))));
        }
        return this;
    }

    /** The term of this name in the first of some classes that defines it. */
    static Term term(String classes, String name) {
        return words(classes).stream()
                .flatMap(owner -> TERMS.stream()
                        .filter(term ->
                                term.owner().equals(owner) && term.name().equals(name)))
                .findFirst()
                .orElseThrow();
    }

    static List<String> words(String text) {
        return List.of(text.strip().split("\\s+", -1));
    }
}
