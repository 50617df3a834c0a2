package dev.wotdir.td.assertion;

import static dev.wotdir.td.assertion.Selection.all;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wotdir.json.DocumentStream;
import dev.wotdir.json.Json;
import dev.wotdir.td.AffordanceKind;
import dev.wotdir.td.Contexts;
import dev.wotdir.td.Defaults;
import dev.wotdir.td.ThingId;
import dev.wotdir.td.check.Place;
import dev.wotdir.td.schema.Formats;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The assertions about a TD's encoding, context, languages, affordances and forms. */
final class TdRules {
    private static final Selection THING = all("Thing");
    private static final Selection FORMS = all("Form");
    private static final Selection CONTEXT = THING.at("@context");
    private static final Selection CONTEXT_MAPS =
            CONTEXT.items().where(entry -> entry.value().isObject());
    private static final Selection TRANSLATIONS = all("Any").at("titles descriptions");
    private static final String ANY_UUID = "urn:uuid:" + ThingId.UUID_SYNTAX;
    private static final String RANDOM_UUID =
            "urn:uuid:\\p{XDigit}{8}-\\p{XDigit}{4}-4\\p{XDigit}{3}-\\p{XDigit}{4}-\\p{XDigit}{12}";
    private static final Pattern LANGUAGE_MARKUP = Pattern.compile("(?i)<(bd[io]|ruby)\\b|<\\w[^<>]*\\s(dir|lang)=");

    private TdRules() {}

    static void addTo(RuleTable rules) {
        rules.td("td-processor", THING.occurs().unlessReported("schema"));
        rules.td("td-json-open_utf-8", encoding(saved -> saved.charset().equals(UTF_8), "is not saved as UTF-8"));
        rules.td("td-json-open_no-byte-order", encoding(saved -> !saved.byteOrderMark(), "follows a byte order mark"));
        rules.td(
                "td-datetime-recommended-type",
                THING.at("created modified").must(time -> time.text().endsWith("Z"), "should end in Z"));
        rules.td("td-privacy-distributed-ids", THING.at("id").matching(ANY_UUID).occurs());
        rules.td("td-privacy-id-metadata", THING.at("id").matching(RANDOM_UUID).occurs());
        addContext(rules);
        addLanguages(rules);
        addAffordances(rules);
        addForms(rules);
    }

    private static Rule encoding(Predicate<DocumentStream.Encoding> test, String otherwise) {
        return document ->
                test.test(document.encoding) ? Verdict.PASS : new Verdict(Verdict.Status.FAIL, "it " + otherwise);
    }

    /** A TD 1.0 does not claim to be one of version 1.1, so it neither passes nor fails. */
    private static void addContext(RuleTable rules) {
        Selection not10 = THING.where(thing ->
                Contexts.names(thing.value(), Contexts.TD_1_1) || !Contexts.names(thing.value(), Contexts.TD_1_0));
        Selection both = THING.where(thing ->
                Contexts.names(thing.value(), Contexts.TD_1_1) && Contexts.names(thing.value(), Contexts.TD_1_0));
        rules.td(
                "td-context td-context-ns-thing-mandatory",
                not10.must(thing -> Contexts.names(thing.value(), Contexts.TD_1_1), "lacks the context of TD 1.1"));
        rules.td(
                "td-context-ns-td10-namespace",
                both.at("@context")
                        .must(
                                list -> list.value().path(0).asText().equals(Contexts.TD_1_0)
                                        && list.value().path(1).asText().equals(Contexts.TD_1_1),
                                "must start with the context of TD 1.0 and then that of 1.1"));
        rules.td(
                "td-context-ns-thing-optional",
                not10.at("@context")
                        .where(list -> list.value().isArray() && list.value().size() > 1)
                        .are(Shape.CONTEXT));
        rules.td(
                "td-context-ns-thing-map-of-namespaces",
                CONTEXT_MAPS
                        .members()
                        .where(term -> !term.name().startsWith("@") && term.isText())
                        .occurs());
        rules.td("td-context-default-language", CONTEXT_MAPS.at("@language").are(Shape.LANGUAGE));
        rules.td(
                "td-text-at-direction",
                CONTEXT_MAPS
                        .at("@direction")
                        .must(
                                direction -> direction.value().isNull()
                                        || direction.text().matches("ltr|rtl"),
                                "must be ltr, rtl or null"));
    }

    private static void addLanguages(RuleTable rules) {
        rules.td(
                "td-multilanguage-language-tag",
                TRANSLATIONS.members().must(text -> Formats.isLanguageTag(text.name()), "is no language tag"));
        rules.td("td-multilanguage-value", TRANSLATIONS.members().are(Shape.TEXT));
        rules.td("td-multi-languages-consistent", document -> {
            Optional<Set<String>> first = TRANSLATIONS.in(document).findFirst().map(TdRules::languages);
            return TRANSLATIONS
                    .must(
                            texts -> first.orElseThrow().equals(languages(texts)),
                            "should have the same languages as the first translations")
                    .test(document);
        });
        for (String term : List.of("title", "description")) {
            rules.td(
                    "td-multi-languages_" + term + "s",
                    all("Any").at(term + "s").are(Shape.TRANSLATIONS));
            rules.td(
                    "td-title-description_" + term + "s",
                    all("Any").with(term).at(term + "s").occurs());
        }
        rules.td("td-titles-descriptions", isTranslated("title").and(isTranslated("description")));
        rules.td(
                "td-security-inj-no-intl-markup",
                all("Any")
                        .at("title description titles descriptions")
                        .must(
                                text -> !LANGUAGE_MARKUP
                                        .matcher(Json.text(text.value()))
                                        .find(),
                                "should not use HTML for language or direction"));
    }

    private static Set<String> languages(Place translations) {
        return translations.members().map(Place::name).collect(Collectors.toSet());
    }

    private static Rule isTranslated(String term) {
        Selection translated = all("Any").with(term).with(term + "s");
        return all("Any")
                .with(term)
                .must(place -> place.value().has(term + "s"), "should have " + term + "s, as others do")
                .given(translated);
    }

    private static void addAffordances(RuleTable rules) {
        for (AffordanceKind kind : AffordanceKind.values()) {
            String member = kind.member();
            Selection map = THING.at(member);
            rules.td("td-" + member + "_existence", map.are(Shape.MAP));
            rules.td(
                    "td-" + member + "_uniqueness",
                    document -> map.must(names -> !document.repeatsNameIn(member), "has a name twice")
                            .test(document));
            rules.td(
                    "td-op-for-" + kind.name().toLowerCase(Locale.ROOT),
                    map.members().at("forms").items().at("op").are(Shape.someOf(kind.operations())));
        }
        rules.td(
                "td-op-for-thing",
                THING.at("forms")
                        .items()
                        .use(new Vocabulary.Term("Form", "op", Shape.someOf(Vocabulary.THING_OPERATIONS), true)));
        Selection variables = all("Any").at("uriVariables");
        rules.td("td-uriVariables-dataschema", variables.members().are(Shape.OBJECT));
        rules.td("td-uriVariables-names", variables.members().occurs().unlessReported("undeclared-uri-variable"));
        rules.td(
                "td-format-validation-known-values",
                all("DataSchema")
                        .at("format")
                        .matching(
                                "date-time|date|time|(idn-)?(email|hostname)|ipv[46]|[ui]ri(-reference)?|uri-template|(relative-)?json-pointer|regex")
                        .occurs());
    }

    private static void addForms(RuleTable rules) {
        Selection bindingTerms = FORMS.members().where(term -> term.name().contains(":"));
        rules.td("td-form-protocolbindings", bindingTerms.occurs());
        rules.td(
                "td-bindings-requirements-scheme",
                bindingTerms
                        .where(term -> term.name().matches("(htv|cov|mqv|modv|bacv|profv):.*"))
                        .occurs()
                        .unlessReported("binding")
                        .unlessReported("foreign-binding-term"));
        rules.td(
                "td-expectedResponse-contentType",
                FORMS.where(form -> hasOtherType(form, "response")).occurs());
        rules.td(
                "td-additionalExpectedResponse-contentType",
                FORMS.where(form -> hasOtherType(form, "additionalResponses")).occurs());
        rules.td(
                "td-additionalExpectedResponse-schema",
                all("AdditionalExpectedResponse").at("schema").are(Shape.TEXT).unlessReported("undefined-schema"));
    }

    private static boolean hasOtherType(Place form, String responses) {
        String own = Defaults.contentTypeOf(form.value());
        return form.at(responses)
                .oneOrMany()
                .map(response -> response.at("contentType"))
                .anyMatch(type -> type.isText() && !type.text().equals(own));
    }
}
