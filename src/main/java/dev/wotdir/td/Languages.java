package dev.wotdir.td;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** A reader's languages in order of preference. It picks the best of a TD's translations. */
public record Languages(List<String> ranges) {
    private static final int MAX_LIST_LENGTH = 1000;

    /** Reads a list as in {@code Accept-Language}. */
    public static Languages parse(String list) {
        if (list.length() > MAX_LIST_LENGTH) {
            throw Refusal.invalid("A list of languages may have at most " + MAX_LIST_LENGTH + " characters.");
        }
        try {
            return new Languages(Locale.LanguageRange.parse(list).stream()
                    .filter(range -> range.getWeight() > 0)
                    .map(Locale.LanguageRange::getRange)
                    .toList());
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            throw Refusal.invalid(
                    Refusal.quote(list) + " is not a list of languages such as 'ja' or 'de-CH,en;q=0.5'.");
        }
    }

    /** Replaces every title and description in a TD for which it has a better translation. */
    public void translate(ObjectNode td) {
        Optional<String> own = Contexts.defaultLanguage(td);
        for (Part part : Part.all(td)) {
            for (String member : List.of("title", "description")) {
                text(part.json(), member, own).ifPresent(text -> part.json().put(member, text));
            }
        }
    }

    /**
     * The best of an object's plain {@code title} or {@code description} and its translations.
     *
     * @param own the language of the plain one
     */
    public Optional<String> text(JsonNode holder, String member, Optional<String> own) {
        Optional<String> plain = Optional.ofNullable(holder.path(member).textValue());
        Map<String, String> byTag = new LinkedHashMap<>();
        own.ifPresent(tag -> plain.ifPresent(text -> byTag.put(tag.toLowerCase(Locale.ROOT), text)));
        holder.path(member + "s").forEachEntry((tag, text) -> {
            if (text.isTextual()) {
                byTag.put(tag.toLowerCase(Locale.ROOT), text.textValue());
            }
        });
        return ranges.stream()
                .takeWhile(range -> !range.equals("*"))
                .flatMap(range -> lookUp(range, byTag).stream())
                .findFirst()
                .or(() -> plain);
    }

    /** Tries {@code de-ch}, then anything under it, then {@code de}, then anything under that. */
    private static Optional<String> lookUp(String range, Map<String, String> byTag) {
        int dash = range.lastIndexOf('-');
        return Optional.ofNullable(byTag.get(range))
                .or(() -> byTag.entrySet().stream()
                        .filter(entry -> entry.getKey().startsWith(range + "-"))
                        .map(Map.Entry::getValue)
                        .findFirst())
                .or(() -> dash < 0 ? Optional.empty() : lookUp(range.substring(0, dash), byTag));
    }
}
