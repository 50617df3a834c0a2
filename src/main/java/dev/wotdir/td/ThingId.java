package dev.wotdir.td;

import java.util.UUID;

/** A Thing's identity: an absolute IRI, compared character by character. */
public record ThingId(String value) {
    /** The regular expression for a UUID, of any version. */
    public static final String UUID_SYNTAX = "\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}";

    /** The id that a TD without one is given. */
    public static ThingId random() {
        return new ThingId("urn:uuid:" + UUID.randomUUID());
    }

    @Override
    public String toString() {
        return value;
    }
}
