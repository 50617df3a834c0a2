package dev.wotdir.td.assertion;

import static dev.wotdir.td.assertion.Selection.all;
import static dev.wotdir.td.assertion.Selection.links;
import static dev.wotdir.td.assertion.Selection.values;
import static dev.wotdir.td.model.Placeholders.PLACEHOLDER;

import dev.wotdir.json.Pointers;
import dev.wotdir.td.Contexts;
import dev.wotdir.td.check.Place;
import dev.wotdir.uri.References;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The assertions about Thing Models, and about the TDs that link to one. */
final class ModelRules {
    private static final Selection THING = all("Thing");
    private static final Selection PLACEHOLDERS =
            values().where(value -> PLACEHOLDER.matcher(value.text()).find());
    private static final Selection REFS = values().at("tm:ref");

    private ModelRules() {}

    static void addTo(RuleTable rules) {
        rules.model("tm-identification", THING.occurs());
        rules.model(
                "tm-context-requirement",
                THING.must(
                        model -> Contexts.names(model.value(), Contexts.TD_1_1)
                                || Contexts.names(model.value(), Contexts.TD_1_0),
                        "lacks the context of a TD"));
        rules.model("tm-td-generation-inconsistencies", THING.occurs().unlessReported("schema"));
        rules.model(
                "tm-protocol-security-restriction",
                document -> hasAddress(document) ? Verdict.NOT_SHOWN : Verdict.PASS);
        rules.model("tm-versioning-1", all("VersionInfo").at("model").are(Shape.TEXT));
        rules.model(
                "tm-versioning-2",
                all("VersionInfo").must(version -> !version.value().has("instance"), "must not have instance"));

        rules.model(
                "tm-extend", links("tm:extends").must(link -> link.at("href").isText(), "lacks href"));
        rules.model(
                "tm-compose-submodel",
                links("tm:submodel").must(link -> link.at("href").isText(), "lacks href"));
        rules.model(
                "tm-compose-instanceName",
                links("tm:submodel").at("instanceName").are(Shape.TEXT));
        rules.model("tm-tmRef-usecase", REFS.occurs());
        rules.model(
                "tm-tmRef1",
                REFS.are(Shape.text(
                        "a URI, # and a JSON Pointer",
                        text -> Pointers.inFragment(text).isPresent())));
        rules.model(
                "tm-tmRef-overwrite-possibility",
                values().with("tm:ref").where(place -> place.value().size() > 1).occurs());

        Selection optional = THING.at("tm:optional");
        rules.model("tm-tmOptional", optional.occurs());
        rules.model("tm-tmOptional-array", optional.are(Shape.ARRAY));
        rules.model(
                "tm-tmOptional-JSONPointer",
                optional.items().are(Shape.text("a JSON Pointer", text -> text.startsWith("/"))));
        rules.model(
                "tm-tmOptional-resolver",
                optional.items()
                        .are(Shape.text(
                                "the pointer to an affordance",
                                text -> text.matches("/(properties|actions|events)/[^/]+")))
                        .unlessReported("dangling-optional"));

        rules.model("tm-placeholder tm-placeholder-usecase", PLACEHOLDERS.occurs());
        rules.model(
                "tm-placeholder-value",
                PLACEHOLDERS
                        .occurs()
                        .and(values().members()
                                .where(member ->
                                        PLACEHOLDER.matcher(member.name()).find())
                                .isWrong("has a placeholder in its name")));
        Set<String> notText = Vocabulary.TERMS.stream()
                .filter(term -> List.of(Shape.FLAG, Shape.NUMBER, Shape.COUNT, Shape.OBJECT, Shape.ARRAY, Shape.MAP)
                        .contains(term.shape()))
                .map(Vocabulary.Term::name)
                .collect(Collectors.toSet());
        rules.model(
                "tm-placeholder-retyping",
                PLACEHOLDERS.where(value -> notText.contains(value.name())).occurs());
        addInstances(rules);
    }

    private static boolean hasAddress(TestedDocument model) {
        return Stream.concat(THING.at("base").in(model), all("Form").at("href").in(model))
                .map(Place::text)
                .anyMatch(address -> References.scheme(address).isPresent()
                        && !PLACEHOLDER.matcher(address).find());
    }

    /** A TD with a link to its model is taken to be generated from it. */
    private static void addInstances(RuleTable rules) {
        Selection type = links("type");
        Rule made = type.occurs();
        rules.td("tm-rel-type-maximum", made.unlessReported("multiple-type-links"));
        rules.td("tm-td-generation-processor-type", made);
        rules.td(
                "tm-td-generation-processor-extends",
                made.and(links("tm:extends").isWrong("must be removed")).given(type));
        rules.td(
                "tm-td-generation-processor-imports",
                made.and(REFS.isWrong("must be resolved")).given(type));
        rules.td(
                "tm-td-generation-processor-placeholder tm-placeholder-replacement",
                made.and(PLACEHOLDERS.isWrong("still has a placeholder")).given(type));
        rules.td(
                "tm-td-generation-processor-forms",
                all("Thing")
                        .use(Vocabulary.term("Thing", "security"))
                        .and(all("InteractionAffordance").use(Vocabulary.term("InteractionAffordance", "forms")))
                        .given(type));
        rules.td(
                "tm-compose-name-collision",
                links("item").occurs().and(links("collection").occurs()).given(type));
    }
}
