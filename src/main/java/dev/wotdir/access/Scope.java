package dev.wotdir.access;

import java.util.Locale;

/** What a token may allow. An admin may do everything; writing does not include reading. */
public enum Scope {
    READ,
    WRITE,
    ADMIN;

    /** The name in a token, such as {@code things:read}. */
    public String label() {
        return "things:" + name().toLowerCase(Locale.ROOT);
    }
}
