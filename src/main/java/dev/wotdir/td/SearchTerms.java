package dev.wotdir.td;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.uri.References;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What the listing's filters and the facets need to know about a TD, stored as JSON in {@code digest.terms}. */
public final class SearchTerms {
    public static final String TYPES = "types";
    public static final String PROTOCOLS = "protocols";
    public static final String SCHEMES = "schemes";
    public static final String AFFORDANCES = "affordances";
    /** The targets of type links. For a link into a directory, also its last two segments, {@code /models/name}. */
    public static final String MODELS = "models";

    public static final String WORDS = "words";

    /** The words without their accents, in one string. Terms that lack it are outdated, and lack the next three too. */
    public static final String FIND = "find";

    public static final String AFFORDANCE_TYPES = "affordanceTypes";
    public static final String UNITS = "units";

    /** See {@link #linkTargets}. */
    public static final String LINKS = "links";

    /** The lists that outdated terms lack. */
    public static final Set<String> ADDED_LISTS = Set.of(AFFORDANCE_TYPES, UNITS, LINKS);

    /** The paths of the members and of their members, as {@link #member} writes them. */
    public static final String MEMBERS = "members";

    /**
     * The {@link #letters} of each top-level member whose text in XPath cannot be looked up by value: its name is not
     * simple, or its value is neither a scalar nor an array of scalars. Outdated terms lack this list.
     */
    public static final String COMPLEX = "complex";

    /** Names whose XPath name differs at most in its first underscore, which stands for the at sign or the colon. */
    private static final Pattern SIMPLE_NAME = Pattern.compile("([A-Za-z][A-Za-z0-9.-]*+:|[@A-Za-z_])[\\w.-]*+");

    /** The terms of stored Things would have to be rebuilt if this were raised. */
    public static final int MEMBER_DEPTH = 2;

    /** A longer name is replaced by its hash, since it would be repeated for each member below it. */
    private static final int MAX_NAME_LENGTH = 40;

    private static final int MAX_RESOLVED_LENGTH = 256 << 10;

    private SearchTerms() {}

    /** The term for the first {@link #MEMBER_DEPTH} names of a path. Two paths may share a term. */
    public static String member(List<String> path) {
        return path.stream().limit(MEMBER_DEPTH).map(SearchTerms::shortened).collect(Collectors.joining("/"));
    }

    private static String shortened(String name) {
        return name.length() > MAX_NAME_LENGTH ? Integer.toString(name.hashCode()) : name;
    }

    /** The part of a member's name that is the same in XPath, which replaces some other characters. */
    public static String letters(String name) {
        StringBuilder letters = new StringBuilder();
        name.chars().filter(c -> c < 0x80 && Character.isLetter(c)).forEach(letters::appendCodePoint);
        return letters.toString();
    }

    private static boolean isComplex(String name, JsonNode value) {
        return value.isObject()
                || (value.isArray() && value.valueStream().anyMatch(JsonNode::isContainerNode))
                || !SIMPLE_NAME.matcher(name).matches();
    }

    public static String of(JsonNode td) {
        Set<String> words = new LinkedHashSet<>();
        Set<String> protocols = new LinkedHashSet<>();
        Set<String> schemes = new LinkedHashSet<>();
        Set<String> affordances = new LinkedHashSet<>();
        Set<String> models = new LinkedHashSet<>();
        Set<String> affordanceTypes = new LinkedHashSet<>();
        Set<String> units = new LinkedHashSet<>();
        Optional<String> baseScheme = References.scheme(td.path("base").asText());
        for (Part part : Part.all(td)) {
            JsonNode json = part.json();
            switch (part.kind()) {
                case FORM -> protocolOf(json, baseScheme).ifPresent(protocols::add);
                case SECURITY_SCHEME -> schemes.add(json.path("scheme").asText());
                case LINK -> {
                    if (json.path("rel").asText().equals("type")) {
                        String href = json.path("href").asText();
                        Collections.addAll(models, href, href.substring(Math.max(0, href.lastIndexOf("/models/"))));
                    }
                }
                default -> collectWords(json, words);
            }
            if (json.path("unit").isTextual() && isDataOfAffordance(part)) {
                units.add(json.path("unit").textValue());
            }
        }
        for (AffordanceKind kind : AffordanceKind.values()) {
            td.path(kind.member()).forEachEntry((name, affordance) -> {
                affordances.add(name);
                affordanceTypes.addAll(Json.strings(affordance.path("@type")));
            });
        }
        ObjectNode terms = Json.object();
        new LinkedHashSet<>(Json.strings(td.path("@type"))).forEach(terms.putArray(TYPES)::add);
        protocols.forEach(terms.putArray(PROTOCOLS)::add);
        schemes.forEach(terms.putArray(SCHEMES)::add);
        affordances.forEach(terms.putArray(AFFORDANCES)::add);
        models.forEach(terms.putArray(MODELS)::add);
        words.forEach(terms.putArray(WORDS)::add);
        terms.put(FIND, String.join(" ", Words.withoutAccents(words)));
        affordanceTypes.forEach(terms.putArray(AFFORDANCE_TYPES)::add);
        units.forEach(terms.putArray(UNITS)::add);
        linkTargets(td).forEach(terms.putArray(LINKS)::add);
        collectMembers(td, "", 1, terms.putArray(MEMBERS));
        ArrayNode complex = terms.putArray(COMPLEX);
        td.forEachEntry((name, value) -> {
            if (isComplex(name, value)) {
                complex.add(letters(name));
            }
        });
        Position.of(td).ifPresent(at -> terms.put("position", at.longitude() + "," + at.latitude()));
        return Json.text(terms);
    }

    /** The list {@link #PROTOCOLS}. */
    public static Set<String> protocols(JsonNode td) {
        Optional<String> baseScheme = References.scheme(td.path("base").asText());
        Set<String> protocols = new LinkedHashSet<>();
        for (Part part : Part.all(td)) {
            if (part.kind() == Part.Kind.FORM) {
                protocolOf(part.json(), baseScheme).ifPresent(protocols::add);
            }
        }
        return protocols;
    }

    private static Optional<String> protocolOf(JsonNode form, Optional<String> baseScheme) {
        return References.scheme(form.path("href").asText()).or(() -> baseScheme);
    }

    /**
     * The {@code href} of each link, as it is written and as it resolves against the base. A long base would be repeated
     * for each of many links, so those past {@link #MAX_RESOLVED_LENGTH} count only as written.
     */
    public static Set<String> linkTargets(JsonNode td) {
        Set<String> targets = new LinkedHashSet<>();
        int baseLength = td.path("base").asText().length();
        long resolved = 0;
        for (JsonNode link : td.path("links")) {
            String href = link.path("href").asText();
            targets.add(href);
            if (References.scheme(href).isEmpty()) {
                resolved += baseLength;
                targets.add(resolved <= MAX_RESOLVED_LENGTH ? References.inThing(td, href) : href);
            }
        }
        return targets;
    }

    /** At any depth. A URI variable is not data, and the Thing's own schemas belong to no affordance. */
    private static boolean isDataOfAffordance(Part part) {
        if (part.kind() != Part.Kind.DATA_SCHEMA) {
            return part.kind() == Part.Kind.PROPERTY;
        }
        Part parent = part.parent().orElseThrow();
        return parent.kind() == Part.Kind.DATA_SCHEMA
                ? isDataOfAffordance(parent)
                : parent.kind() != Part.Kind.THING
                        && !part.path().get(parent.path().size()).equals("uriVariables");
    }

    private static void collectMembers(JsonNode holder, String prefix, int depth, ArrayNode members) {
        holder.forEachEntry((name, value) -> {
            String term = prefix + shortened(name);
            members.add(term);
            if (depth < MEMBER_DEPTH) {
                collectMembers(value, term + "/", depth + 1, members);
            }
        });
    }

    public static void collectWords(JsonNode part, Set<String> words) {
        for (String member : List.of("title", "description", "titles", "descriptions")) {
            JsonNode value = part.path(member);
            for (JsonNode text : value.isObject() ? value : List.of(value)) {
                if (text.isTextual()) {
                    Words.collect(text.textValue(), words);
                }
            }
        }
    }
}
