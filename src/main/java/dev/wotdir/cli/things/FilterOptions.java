package dev.wotdir.cli.things;

import dev.wotdir.cli.io.NoVariable;
import dev.wotdir.cli.remote.Query;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** A flag for each filter of the listing, and for its order. The directory checks their values. */
@RegisterForReflection
@NoVariable
@Command
final class FilterOptions {
    @Option(names = "--type", paramLabel = "TYPE", description = "It has this @type.")
    List<String> types = new ArrayList<>();

    @Option(
            names = {"--q", "--words"},
            paramLabel = "WORDS",
            description = "Each word is in a title or a description.")
    Optional<String> words;

    @Option(
            names = "--find",
            paramLabel = "TEXT",
            description = "Like --words, but the start of a word or of the id is enough.")
    Optional<String> find;

    @Option(names = "--affordance", paramLabel = "NAME", description = "A property, action or event has this name.")
    Optional<String> affordance;

    @Option(
            names = "--affordance-type",
            paramLabel = "TYPE",
            description = "A property, action or event has this @type.")
    List<String> affordanceTypes = new ArrayList<>();

    @Option(names = "--unit", paramLabel = "UNIT", description = "Some of its data has this unit.")
    List<String> units = new ArrayList<>();

    @Option(names = "--links-to", paramLabel = "URI", description = "One of its links has this target.")
    Optional<String> linksTo;

    @Option(
            names = "--modified-since",
            paramLabel = "TIME",
            description = "It was written or renewed at or after this time, such as 2026-03-01T14:30:00Z.")
    Optional<String> modifiedSince;

    @Option(
            names = "--modified-before",
            paramLabel = "TIME",
            description = "It was last written or renewed before this time.")
    Optional<String> modifiedBefore;

    @Option(names = "--protocol", paramLabel = "SCHEME", description = "A form has this URI scheme, such as mqtt.")
    List<String> protocols = new ArrayList<>();

    @Option(
            names = "--security-scheme",
            paramLabel = "NAME",
            description = "It defines this security scheme, such as basic.")
    List<String> securitySchemes = new ArrayList<>();

    @Option(names = "--near", paramLabel = "LAT,LON", description = "It is within --radius of this position.")
    Optional<String> near;

    @Option(names = "--radius", paramLabel = "METRES", description = "The distance for --near.")
    Optional<String> radius;

    @Option(names = "--bbox", paramLabel = "W,S,E,N", description = "It is in this box, given in degrees.")
    Optional<String> box;

    @Option(names = "--where", paramLabel = "PATTERN", description = "Its graph matches this SPARQL pattern.")
    Optional<String> where;

    @Option(names = "--sort-by", paramLabel = "KEY", description = "id (default), title, created or modified.")
    Optional<String> sortBy;

    @Option(names = "--sort-order", paramLabel = "ORDER", description = "asc (default) or desc.")
    Optional<String> sortOrder;

    Query query() {
        return new Query()
                .withEach("type", types)
                .with("q", words)
                .with("find", find)
                .with("affordance", affordance)
                .withEach("affordanceType", affordanceTypes)
                .withEach("unit", units)
                .with("linksTo", linksTo)
                .with("modifiedSince", modifiedSince)
                .with("modifiedBefore", modifiedBefore)
                .withEach("protocol", protocols)
                .withEach("securityScheme", securitySchemes)
                .with("near", near)
                .with("radius", radius)
                .with("bbox", box)
                .with("where", where)
                .with("sort_by", sortBy)
                .with("sort_order", sortOrder);
    }
}
