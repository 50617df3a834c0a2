package dev.wotdir.td;

import com.ethlo.time.ITU;
import com.ethlo.time.LeapSecondException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;

/** The directory's times: UTC with exactly three decimals, so that text order is time order. */
public final class Timestamps {
    /** RFC 3339 has four digits for the year. */
    static final Instant LATEST = Instant.parse("9999-12-31T23:59:59.999Z");

    private Timestamps() {}

    public static String format(Instant time) {
        return ITU.formatUtcMilli(time.atOffset(ZoneOffset.UTC));
    }

    /** Reads a valid RFC 3339 time, to the millisecond and no further out than the epoch and {@link #LATEST}. */
    static Instant parse(String text) {
        Instant time;
        try {
            time = ITU.parseDateTime(text).toInstant();
        } catch (LeapSecondException leap) {
            time = leap.getNearestDateTime().toInstant();
        }
        return time.isAfter(LATEST)
                ? LATEST
                : time.isBefore(Instant.EPOCH) ? Instant.EPOCH : time.truncatedTo(ChronoUnit.MILLIS);
    }
}
