package dev.wotdir.td.assertion;

import dev.wotdir.td.check.Place;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The places in a document that an assertion is about, and the rules that can be made of them. */
interface Selection {
    Stream<Place> in(TestedDocument document);

    static Selection all(String className) {
        return document -> document.instancesOf(className);
    }

    static Selection values() {
        return TestedDocument::values;
    }

    static Selection links(String relation) {
        return all("Link").having("rel", relation);
    }

    /** Those of some members that exist. */
    default Selection at(String members) {
        List<String> names = Vocabulary.words(members);
        return document -> in(document)
                .flatMap(place -> names.stream().filter(place.value()::has).map(place::at));
    }

    default Selection members() {
        return document -> in(document).flatMap(Place::members);
    }

    default Selection items() {
        return document -> in(document).flatMap(Place::oneOrMany);
    }

    default Selection where(Predicate<Place> test) {
        return document -> in(document).filter(test);
    }

    default Selection having(String member, String text) {
        return where(place -> place.at(member).text().equals(text));
    }

    default Selection with(String member) {
        return where(place -> place.value().has(member));
    }

    default Selection matching(String regex) {
        Predicate<String> matches = Pattern.compile(regex, Pattern.DOTALL).asMatchPredicate();
        return where(place -> place.isText() && matches.test(place.text()));
    }

    /** Passes if there is such a place. */
    default Rule occurs() {
        return document -> in(document).findAny().isPresent() ? Verdict.PASS : Verdict.NOT_SHOWN;
    }

    /** Fails if there is such a place. */
    default Rule isWrong(String description) {
        return document -> in(document)
                .findFirst()
                .map(place -> Verdict.fail(place.mistake(description)))
                .orElse(Verdict.NOT_SHOWN);
    }

    /** Passes if there are such places, unless one of them fails a test. */
    default Rule must(Predicate<Place> test, String otherwise) {
        return occurs().and(where(test.negate()).isWrong(otherwise));
    }

    default Rule are(Shape shape) {
        return must(place -> shape.test().test(place.value()), "must be " + shape.expected());
    }

    /** Passes if some of these objects use a term well, and none uses it badly or lacks it though it is mandatory. */
    default Rule use(Vocabulary.Term term) {
        Rule wellFormed = at(term.name()).are(term.shape());
        return term.mandatory()
                ? wellFormed.and(where(place -> !place.value().has(term.name())).isWrong("lacks " + term.name()))
                : wellFormed;
    }
}
