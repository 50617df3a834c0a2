package dev.wotdir.td.catalogue;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.td.AffordanceKind;
import dev.wotdir.td.Part;
import dev.wotdir.td.SearchTerms;
import dev.wotdir.td.Words;
import dev.wotdir.td.sdf.SdfFile;
import dev.wotdir.uri.References;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The terms of a model's own text, and those that a search asks for. A term is a kind, a space and a value. */
public final class ModelTerms {
    private static final int MAX_TERMS = 10_000;

    /** A longer term is replaced by its hash, since an index entry has a limited size. */
    private static final int MAX_LENGTH = 200;

    private ModelTerms() {}

    /** One on each line. */
    public static String of(String name, ObjectNode model, Optional<ObjectNode> sdf) {
        Set<String> terms = new LinkedHashSet<>();
        Set<String> words = new LinkedHashSet<>();
        Words.collect(name, words);
        for (String kind : List.of("manufacturer", "mpn")) {
            valuesOf(model, kind).flatMap(ModelTerms::names).forEach(value -> {
                terms.add(exact(kind, value));
                Words.collect(value, words);
            });
        }
        Optional<String> baseScheme = References.scheme(model.path("base").asText());
        baseScheme.ifPresent(scheme -> terms.add(exact("protocol", scheme)));
        for (Part part : Part.all(model)) {
            if (part.kind() == Part.Kind.FORM) {
                References.scheme(part.json().path("href").asText())
                        .ifPresent(scheme -> terms.add(exact("protocol", scheme)));
            } else if (part.kind() != Part.Kind.LINK && part.kind() != Part.Kind.SECURITY_SCHEME) {
                SearchTerms.collectWords(part.json(), words);
            }
        }
        Stream.of(AffordanceKind.values())
                .flatMap(kind -> kind.in(model).keySet().stream())
                .forEach(each -> Words.collect(each, words));
        sdf.ifPresent(file -> new SdfFile(name, file).globalNames().forEach(defined -> terms.add(defining(defined))));
        words.forEach(each -> terms.add(word(each)));
        return terms.stream().limit(MAX_TERMS).collect(Collectors.joining("\n"));
    }

    /** Schema.org's terms are written with many prefixes, and with none. */
    private static Stream<JsonNode> valuesOf(JsonNode object, String term) {
        return object.propertyStream()
                .filter(member -> member.getKey().equals(term)
                        || member.getKey().endsWith(":" + term)
                        || member.getKey().endsWith("schema.org/" + term))
                .flatMap(member -> Json.oneOrMany(member.getValue()).stream());
    }

    private static Stream<String> names(JsonNode value) {
        return (value.isObject() ? valuesOf(value, "name") : Stream.of(value))
                .filter(name -> name.isTextual() || name.isNumber())
                .map(JsonNode::asText);
    }

    public static String word(String word) {
        return term("word", word);
    }

    /** For {@code manufacturer}, {@code mpn} or {@code protocol}, whatever the case. */
    public static String exact(String kind, String value) {
        return term(kind, Words.fold(value.strip()));
    }

    /** For the SDF files that have a definition with this global name. */
    public static String defining(String globalName) {
        return term("sdf", globalName);
    }

    private static String term(String kind, String value) {
        boolean fits = value.length() <= MAX_LENGTH && !value.contains("\n");
        return kind + " " + (fits ? value : UUID.nameUUIDFromBytes(value.getBytes(UTF_8)));
    }
}
