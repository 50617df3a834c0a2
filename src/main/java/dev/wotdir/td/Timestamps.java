package dev.wotdir.td;

import com.ethlo.time.ITU;
import dev.wotdir.Refusal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The directory's times: UTC with exactly three decimals, so that text order is time order. */
public final class Timestamps {
    /** RFC 3339 has four digits for the year. */
    public static final Instant LATEST = Instant.parse("9999-12-31T23:59:59.999Z");

    private static final Pattern RFC_3339 = Pattern.compile(
            "(?<date>\\d{4}-\\d\\d-\\d\\d)[Tt](?<minute>\\d\\d:\\d\\d):(?<second>[0-5]\\d|60)(?:\\.(?<fraction>\\d++))?"
                    + "(?:[Zz]|(?<sign>[+-])(?<offset>(?:[01]\\d|2[0-3]):[0-5]\\d))");

    private static final Pattern DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d");
    private static final Pattern BELOW_MILLISECONDS = Pattern.compile("\\.\\d{3}0*+[1-9]");

    private Timestamps() {}

    /**
     * Parses a time that a caller asks about: RFC 3339, or a date, which stands for its start in UTC. A space is read
     * as the {@code T}, or as a plus sign that a URL has lost. A time between two milliseconds stays between them.
     *
     * @param name of the parameter, for the {@link Refusal}
     */
    public static Instant parseParameter(String name, String text) {
        String time = DATE.matcher(text).matches()
                ? text + "T00:00:00Z"
                : text.replaceFirst("(?<=^.{10}) ", "T").replace(' ', '+');
        Instant millisecond = parse(time)
                .orElseThrow(() -> Refusal.invalid(name + " must be a time such as 2026-03-01T14:30:00Z or"
                        + " 2026-03-01T15:30:00+01:00, or a date such as 2026-03-01, not " + Refusal.quote(text)
                        + "."));
        return BELOW_MILLISECONDS.matcher(time).find() ? millisecond.plusNanos(1000) : millisecond;
    }

    /** Avoids {@link Instant#atOffset}, which builds time zone rules on each call. A page formats hundreds of times. */
    public static String format(Instant time) {
        return ITU.formatUtcMilli(LocalDateTime.ofEpochSecond(time.getEpochSecond(), time.getNano(), ZoneOffset.UTC)
                .atOffset(ZoneOffset.UTC));
    }

    /**
     * Parses an RFC 3339 time to the millisecond, clamped between 1970 and {@link #LATEST}. The available libraries
     * either accept trailing text, or refuse {@code -00:00} and long fractions.
     */
    public static Optional<Instant> parse(String text) {
        Matcher parts = RFC_3339.matcher(text);
        if (!parts.matches()) {
            return Optional.empty();
        }
        Instant minute;
        try {
            minute = LocalDateTime.parse(parts.group("date") + "T" + parts.group("minute"))
                    .toInstant(ZoneOffset.UTC);
        } catch (DateTimeException noSuchDay) {
            return Optional.empty();
        }
        if (parts.group("offset") != null) {
            int seconds = LocalTime.parse(parts.group("offset")).toSecondOfDay();
            minute = minute.plusSeconds(parts.group("sign").equals("+") ? -seconds : seconds);
        }
        int second = Integer.parseInt(parts.group("second"));
        if (second == 60 && Math.floorMod(minute.getEpochSecond() + 60, 86_400) != 0) {
            return Optional.empty(); // a leap second ends a UTC day
        }
        String millis = (Objects.requireNonNullElse(parts.group("fraction"), "") + "000").substring(0, 3);
        Instant time = minute.plusSeconds(second).plusMillis(Integer.parseInt(millis));
        return Optional.of(time.isAfter(LATEST) ? LATEST : time.isBefore(Instant.EPOCH) ? Instant.EPOCH : time);
    }
}
