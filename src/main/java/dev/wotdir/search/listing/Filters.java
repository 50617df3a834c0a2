package dev.wotdir.search.listing;

import dev.wotdir.Refusal;
import dev.wotdir.bytes.Encodings;
import dev.wotdir.td.Position;
import dev.wotdir.td.SearchTerms;
import dev.wotdir.td.Timestamps;
import dev.wotdir.td.Words;
import dev.wotdir.thing.page.Condition;
import dev.wotdir.uri.QueryParameters;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The filters of a listing, as every front end passes them: {@code values} returns those for a filter's name. */
public record Filters(Function<String, List<String>> values) {
    public static final Filters NONE = new Filters(name -> List.of());

    /** The Earth's mean radius. */
    private static final double EARTH_METRES = 6_371_008.8;

    private static final int MAX_WORDS = 200;
    private static final int MAX_VALUES = 20;

    /** The SPARQL pattern, which the database cannot evaluate. */
    Optional<String> where() {
        return one("where");
    }

    /** All other filters, as one condition. */
    Condition condition() {
        Function<String, Optional<String>> text = name -> one(name).map(value -> storable(name, value));
        Optional<String> near = text.apply("near");
        Optional<String> radius = text.apply("radius");
        if (near.isPresent() != radius.isPresent()) {
            throw Refusal.invalid("near and radius go together, as in near=48.1,11.6&radius=500.");
        }
        return Condition.All.of(Stream.<Stream<Condition>>of(
                        each("type").map(Condition.HasType::new),
                        text.apply("q").map(Filters::words).stream(),
                        text.apply("affordance").map(name -> term(SearchTerms.AFFORDANCES, name)).stream(),
                        text.apply("find").map(Filters::find).stream(),
                        each("affordanceType").map(type -> term(SearchTerms.AFFORDANCE_TYPES, type)),
                        each("unit").map(unit -> term(SearchTerms.UNITS, unit)),
                        each("securityScheme").map(scheme -> term(SearchTerms.SCHEMES, scheme)),
                        text.apply("linksTo").map(id -> term(SearchTerms.LINKS, id)).stream(),
                        modified(time("modifiedSince"), time("modifiedBefore")).stream(),
                        each("protocol").map(Filters::protocol),
                        near.map(centre -> near(centre, radius.orElseThrow())).stream(),
                        text.apply("bbox").map(Filters::bbox).stream())
                .flatMap(conditions -> conditions)
                .toList());
    }

    private Optional<String> one(String name) {
        return QueryParameters.single(name, values.apply(name));
    }

    /** The values of a filter that may be repeated. A Thing has to have them all. */
    private Stream<String> each(String name) {
        List<String> distinct = values.apply(name).stream().distinct().toList();
        if (distinct.size() > MAX_VALUES) {
            throw Refusal.invalid("The filter " + name + " may have at most " + MAX_VALUES + " values.");
        }
        return distinct.stream().map(value -> storable(name, value));
    }

    public static String storable(String name, String value) {
        Encodings.unstorable(value).ifPresent(what -> {
            throw Refusal.invalid("The filter " + name + " contains " + what + ".");
        });
        return value;
    }

    private static Condition term(String list, String term) {
        return new Condition.HasTerms(list, List.of(term));
    }

    /** An unescaped plus sign, as in {@code modbus+tcp}, arrives as a space. No scheme contains one. */
    private static Condition protocol(String scheme) {
        return term(SearchTerms.PROTOCOLS, scheme.replace(' ', '+').toLowerCase(Locale.ROOT));
    }

    private Optional<Instant> time(String name) {
        return one(name).map(text -> Timestamps.parseParameter(name, text));
    }

    private static Optional<Condition> modified(Optional<Instant> since, Optional<Instant> before) {
        return since.or(() -> before).map(any -> new Condition.Modified(since, before));
    }

    private static Condition find(String text) {
        return text.isBlank()
                ? Condition.ALWAYS
                : new Condition.BeginsWith(text.strip(), Words.withoutAccents(wordsIn("find", text)));
    }

    public static Set<String> wordsIn(String name, String text) {
        Set<String> words = new LinkedHashSet<>();
        Words.collect(text, words);
        if (words.size() > MAX_WORDS) {
            throw Refusal.invalid(name + " may have at most " + MAX_WORDS + " words.");
        }
        return words;
    }

    private static Condition words(String text) {
        Set<String> words = wordsIn("q", text);
        if (words.isEmpty()) {
            return text.isBlank() ? Condition.ALWAYS : new Condition.HasKey(List.of());
        }
        return new Condition.HasTerms(SearchTerms.WORDS, words);
    }

    private static Condition bbox(String text) {
        double[] edges = numbers(text, "bbox must be west,south,east,north in degrees", 180, 90, 180, 90);
        if (edges[1] > edges[3]) {
            throw Refusal.invalid("bbox has its south edge north of its north edge.");
        }
        return box(edges[0], edges[1], edges[2], edges[3]);
    }

    /** A box whose west edge is east of its east edge crosses the date line. */
    private static Condition box(double west, double south, double east, double north) {
        return west <= east
                ? new Condition.InBox(west, south, east, north)
                : new Condition.Any(List.of(
                        new Condition.InBox(west, south, 180, north), new Condition.InBox(-180, south, east, north)));
    }

    private static Condition near(String centre, String radius) {
        double[] at = numbers(centre, "near must be latitude,longitude in degrees", 90, 180);
        double radians = numbers(radius, "radius must be a number of metres", Double.MAX_VALUE)[0] / EARTH_METRES;
        if (radians < 0) {
            throw Refusal.invalid("radius must not be negative.");
        }
        double tall = Math.toDegrees(radians) + 1e-9;
        double wide =
                Math.toDegrees(Math.asin(Math.min(1, Math.sin(radians) / Math.cos(Math.toRadians(at[0]))))) + 1e-9;
        double west = Math.IEEEremainder(at[1] - wide, 360);
        double east = Math.IEEEremainder(at[1] + wide, 360);
        Condition around = Math.abs(at[0]) + tall >= 90 // the circle contains a pole
                ? box(-180, Math.max(-90, at[0] - tall), 180, Math.min(90, at[0] + tall))
                : box(west, at[0] - tall, east, at[0] + tall);
        return new Condition.All(List.of(around, new Condition.Within(new Position(at[0], at[1]), radians)));
    }

    /** Parses comma-separated numbers. Each bound is the largest absolute value of one of them. */
    private static double[] numbers(String text, String rule, double... bounds) {
        double[] numbers = Stream.of(text.split(",", -1))
                .mapToDouble(part -> Position.number(part).orElse(Double.NaN))
                .map(number -> Math.abs(number) < 1e-12 ? 0 : number)
                .toArray();
        if (numbers.length != bounds.length
                || !IntStream.range(0, bounds.length).allMatch(i -> Math.abs(numbers[i]) <= bounds[i])) {
            throw Refusal.invalid(rule + ", not " + Refusal.quote(text) + ".");
        }
        return numbers;
    }
}
