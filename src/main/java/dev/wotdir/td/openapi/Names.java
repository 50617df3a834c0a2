package dev.wotdir.td.openapi;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Creates unique names that are valid as component names and as identifiers in generated code. */
final class Names {
    private static final Pattern UNFIT = Pattern.compile("\\W++");
    private static final int MAX_LENGTH = 100;

    private final Set<String> taken = new HashSet<>();
    private final Map<String, Integer> lastNumber = new HashMap<>();

    String unique(String wish) {
        String stem = wish.isEmpty()
                ? "_"
                : UNFIT.matcher(wish.substring(0, Math.min(wish.length(), MAX_LENGTH)))
                        .replaceAll("_");
        String name = stem;
        while (!taken.add(name)) {
            name = stem + "_" + lastNumber.merge(stem, 2, (last, first) -> last + 1);
        }
        return name;
    }
}
