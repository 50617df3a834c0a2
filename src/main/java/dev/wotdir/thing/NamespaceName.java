package dev.wotdir.thing;

import dev.wotdir.Refusal;
import java.util.regex.Pattern;

/** The name of a namespace, which need not exist. */
public record NamespaceName(String value) {
    public static final NamespaceName DEFAULT = new NamespaceName("default");

    private static final Pattern FORM = Pattern.compile("[a-z0-9-]{1,63}");

    /** For a name that is known to be valid, such as a stored one. Most Things then share one object. */
    public static NamespaceName of(String valid) {
        return valid.equals(DEFAULT.value) ? DEFAULT : new NamespaceName(valid);
    }

    /** Throws a {@link Refusal} unless the text is a valid name. */
    public static NamespaceName parse(String text) {
        if (!isValid(text)) {
            throw Refusal.invalid("A namespace's name has 1 to 63 lower-case letters, digits and hyphens, unlike "
                    + Refusal.quote(text) + ".");
        }
        return of(text);
    }

    public static boolean isValid(String text) {
        return FORM.matcher(text).matches();
    }

    /** The error for a request that names this namespace, if it does not exist. */
    public Refusal unknown() {
        return Refusal.invalid(
                "There is no namespace '" + value + "'. An admin can create it with PUT /namespaces/" + value + ".");
    }

    @Override
    public String toString() {
        return value;
    }
}
