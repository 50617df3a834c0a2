package dev.wotdir.td.assertion;

import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import java.util.Locale;

/** What documents show of one assertion. */
public record Verdict(Status status, String comment) {
    static final Verdict UNTESTABLE = new Verdict(Status.NULL, "");
    static final Verdict NOT_SHOWN = new Verdict(Status.NOT_IMPL, "");
    static final Verdict PASS = new Verdict(Status.PASS, "");

    /** A later one wins over an earlier one. */
    public enum Status {
        NULL,
        NOT_IMPL,
        PASS,
        FAIL;

        /** As W3C's reports write it. */
        public String label() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    static Verdict fail(String field, String description) {
        return new Verdict(Status.FAIL, Refusal.quote(field) + " " + description);
    }

    static Verdict fail(Mistake mistake) {
        return fail(mistake.field(), mistake.description());
    }

    /** Of two with the same status, the first is kept. */
    Verdict or(Verdict other) {
        return other.status.compareTo(status) > 0 ? other : this;
    }
}
