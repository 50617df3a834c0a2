package dev.wotdir.td.check;

import static dev.wotdir.Refusal.quote;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Mistake;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Translations that do not cover the same languages throughout, or that leave out the default text. */
final class InconsistentLanguages {
    private InconsistentLanguages() {}

    static Stream<Mistake> in(CheckedDocument subject) {
        List<Place> translations = subject.places()
                .flatMap(part -> Stream.of(part.at("titles"), part.at("descriptions")))
                .filter(texts -> texts.value().isObject())
                .toList();
        if (translations.isEmpty()) {
            return Stream.empty();
        }
        Set<String> expected = languages(translations.get(0));
        String description =
                "does not have the languages of the first translations, " + quote(String.join(", ", expected));
        Stream<Mistake> uneven = translations.stream()
                .filter(texts -> !languages(texts).equals(expected))
                .map(texts -> texts.mistake(description));
        Stream<Mistake> untagged =
                subject.places().flatMap(part -> Stream.concat(untagged(part, "title"), untagged(part, "description")));
        return Stream.concat(uneven, untagged);
    }

    private static Set<String> languages(Place texts) {
        return texts.members()
                .map(text -> text.name().toLowerCase(Locale.ROOT))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private static Stream<Mistake> untagged(Place part, String member) {
        Place text = part.at(member);
        JsonNode texts = part.value().path(member + "s");
        return text.isText() && texts.isObject() && texts.valueStream().noneMatch(text.value()::equals)
                ? Stream.of(text.mistake("is none of the " + member + "s, so its language is missing from them"))
                : Stream.empty();
    }
}
