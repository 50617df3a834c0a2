package dev.wotdir.uri;

import dev.wotdir.Refusal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A query string or a form. Unlike Vert.x's parser it splits only at {@code &}, so a raw {@code ;} is kept. */
public final class QueryParameters {
    private static final Pattern WHOLE_NUMBER = Pattern.compile("\\d{1,18}");

    private final Map<String, List<String>> values = new LinkedHashMap<>();

    public QueryParameters(@Nullable String raw) {
        for (String pair : Objects.requireNonNullElse(raw, "").split("&", -1)) {
            if (!pair.isEmpty()) {
                String[] parts = pair.replace('+', ' ').split("=", 2);
                values.computeIfAbsent(Percent.decode(parts[0]), name -> new ArrayList<>())
                        .add(parts.length == 2 ? Percent.decode(parts[1]) : "");
            }
        }
    }

    /** An upper estimate of the heap that a parsed form takes. */
    public static long maxHeapBytes(byte[] form) {
        IntStream separators = IntStream.range(0, form.length).filter(at -> form[at] == '&');
        return 2L * form.length + 200 * separators.count();
    }

    public List<String> all(String name) {
        return values.getOrDefault(name, List.of());
    }

    public Optional<String> text(String name) {
        return single(name, all(name));
    }

    /** The value of a parameter that cannot have several. */
    public static Optional<String> single(String name, List<String> given) {
        if (given.size() > 1 && given.stream().distinct().count() > 1) {
            throw Refusal.invalid("The parameter " + name + " is given twice, with different values.");
        }
        return given.isEmpty() ? Optional.empty() : Optional.of(given.get(0));
    }

    /** For a value that cannot contain a space: a space is read as a plus sign that the client did not escape. */
    public Optional<String> withSpacesAsPlus(String name) {
        return text(name).map(value -> value.replace(' ', '+'));
    }

    public OptionalLong number(String name, long min) {
        return text(name).stream()
                .mapToLong(text -> wholeNumber(name, text, min))
                .findFirst();
    }

    /** Reads a parameter or a header that is a whole number. */
    public static long wholeNumber(String name, String text, long min) {
        if (!WHOLE_NUMBER.matcher(text).matches() || Long.parseLong(text) < min) {
            throw Refusal.invalid(name + " must be a whole number from " + min + " up, of at most 18 digits, not "
                    + Refusal.quote(text) + ".");
        }
        return Long.parseLong(text);
    }

    public Optional<String> oneOf(String name, String... allowed) {
        Optional<String> value = text(name);
        if (value.isPresent() && !List.of(allowed).contains(value.get())) {
            throw Refusal.invalid(name + " must be one of " + String.join(", ", allowed) + ", not "
                    + Refusal.quote(value.get()) + ".");
        }
        return value;
    }

    /** An enum constant, written in lower case. */
    public <E extends Enum<E>> Optional<E> choice(String name, E[] constants) {
        String[] names = Stream.of(constants)
                .map(constant -> constant.name().toLowerCase(Locale.ROOT))
                .toArray(String[]::new);
        return oneOf(name, names).map(value -> constants[List.of(names).indexOf(value)]);
    }

    public boolean flag(String name) {
        return oneOf(name, "true", "false").map(Boolean::parseBoolean).orElse(false);
    }

    /** All parameters except the named ones, encoded for a link. */
    public List<String> encodedWithout(String... names) {
        return values.entrySet().stream()
                .filter(entry -> !List.of(names).contains(entry.getKey()))
                .flatMap(entry -> entry.getValue().stream()
                        .map(value -> Percent.encode(entry.getKey()) + "=" + Percent.encode(value)))
                .toList();
    }
}
