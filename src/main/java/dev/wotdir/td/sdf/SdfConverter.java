package dev.wotdir.td.sdf;

import static dev.wotdir.td.sdf.SdfQualities.unique;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.json.Pointers;
import dev.wotdir.td.AffordanceKind;
import dev.wotdir.td.Contexts;
import dev.wotdir.td.DocumentKind;
import dev.wotdir.td.model.ExpansionBudget;
import dev.wotdir.td.model.ModelNames;
import dev.wotdir.td.schema.ModelValidator;
import dev.wotdir.td.schema.Schema;
import dev.wotdir.uri.Percent;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;

/** Converts an SDF file to a Thing Model, and one more for each object or thing inside another. */
public final class SdfConverter {
    private static final Schema SDF = Schema.named("sdf");
    private static final JsonNode SCOPES = Json.resource("/context/scopes.json");
    private static final String VOCABULARY = "urn:ietf:rfc:9880#";
    private static final List<String> GROUPINGS = List.of("sdfThing", "sdfProduct", "sdfObject");
    private static final Map<String, AffordanceKind> AFFORDANCES = Map.of(
            "sdfProperty",
            AffordanceKind.PROPERTY,
            "sdfAction",
            AffordanceKind.ACTION,
            "sdfEvent",
            AffordanceKind.EVENT);
    private static final Set<String> OF_FILE = Set.of("info", "namespace", "defaultNamespace");
    private static final Pattern PREFIX = Pattern.compile("[A-Za-z][\\w.-]*");

    /** An object or a thing, or else the whole file. */
    private record Grouping(String name, JsonPointer pointer, ObjectNode qualities) {}

    private final SdfFile file;
    private final ExpansionBudget budget;
    private final SdfQualities qualities;
    private final Map<String, ObjectNode> models = new LinkedHashMap<>();

    private SdfConverter(SdfFile resolved, ExpansionBudget budget) {
        this.file = resolved;
        this.budget = budget;
        this.qualities = new SdfQualities(new RequiredDeclarations(resolved.json()), budget);
    }

    /**
     * The models by name. The first has the file's name, and those of its parts begin with that and a slash.
     *
     * @param charge is told how much memory is about to be used
     * @throws Refusal if the file is broken, cyclic or too large once it is resolved
     */
    public static Map<String, ObjectNode> convert(SdfFile file, SdfFile.Source others, LongConsumer charge) {
        if (!DocumentKind.isSdf(file.json())) {
            throw Refusal.invalidField(
                    Mistake.ROOT,
                    "is no SDF file, which has sdfObject, sdfThing or other definitions, and no @context");
        }
        ExpansionBudget budget = new ExpansionBudget(charge);
        ObjectNode resolved = new SdfResolver(others, budget).resolve(file);
        List<Mistake> mistakes = SDF.mistakesIn(resolved);
        if (!mistakes.isEmpty()) {
            throw Refusal.invalid(mistakes);
        }
        if (resolved.has("defaultNamespace") && file.namespace().isEmpty()) {
            throw Refusal.invalidField("defaultNamespace", "names a prefix that is not in namespace");
        }
        SdfConverter converter = new SdfConverter(new SdfFile(file.name(), resolved), budget);
        converter.convertFile();
        converter.models.values().forEach(ModelValidator::require);
        return converter.models;
    }

    /** Throws as {@link #convert} does, but returns the refusal if the file refers to one that is not at hand. */
    public static Optional<Refusal> check(SdfFile file, SdfFile.Source others, LongConsumer charge) {
        AtomicBoolean lacksFile = new AtomicBoolean();
        SdfFile.Source watched = globalName -> {
            List<SdfFile> found = others.defining(globalName);
            lacksFile.set(found.isEmpty());
            return found;
        };
        try {
            convert(file, watched, charge);
            return Optional.empty();
        } catch (Refusal refusal) {
            if (!lacksFile.get()) {
                throw refusal;
            }
            return Optional.of(refusal);
        }
    }

    /** A file's only object or thing is its model. What else stands beside objects is there to be referred to. */
    private void convertFile() {
        ObjectNode top = Json.object().setAll(file.json());
        top.remove(OF_FILE);
        String title = file.json().at("/info/title").asText(ModelNames.lastSegment(file.name()));
        Grouping whole = new Grouping(title, JsonPointer.empty(), top);
        List<Grouping> groupings = inside(whole);
        ObjectNode unused = Json.object();
        if (!groupings.isEmpty()) {
            List.copyOf(top.properties()).stream()
                    .filter(member -> !GROUPINGS.contains(member.getKey()))
                    .forEach(member -> unused.set(member.getKey(), top.remove(member.getKey())));
        }
        ObjectNode model = convert(file.name(), groupings.size() == 1 ? groupings.get(0) : whole);
        unused.forEachEntry((name, value) -> {
            if (name.equals("sdfData")) {
                addData(value, model);
            } else {
                SdfQualities.keep(name, value, model);
            }
        });
    }

    private static List<Grouping> inside(Grouping outer) {
        return outer.qualities()
                .propertyStream()
                .filter(group -> GROUPINGS.contains(group.getKey()))
                .flatMap(group -> group.getValue()
                        .propertyStream()
                        .map(each -> new Grouping(
                                each.getKey(),
                                outer.pointer().append(Pointers.to(group.getKey(), each.getKey())),
                                (ObjectNode) each.getValue())))
                .toList();
    }

    private ObjectNode convert(String name, Grouping grouping) {
        ObjectNode model = heading(grouping);
        models.put(ModelNames.require(name), model);
        ArrayNode optional = Json.array();
        grouping.qualities().forEachEntry((quality, value) -> {
            AffordanceKind kind = AFFORDANCES.get(quality);
            if (kind != null) {
                value.forEachEntry((given, declaration) -> {
                    model.withObjectProperty(kind.member()).set(given, affordance(kind, (ObjectNode) declaration));
                    if (!qualities.required().contains(declaration)) {
                        optional.add(kind.pointer(given));
                    }
                });
            } else if (quality.equals("sdfData")) {
                addData(value, model);
            } else if (!GROUPINGS.contains(quality)) {
                qualities.common(quality, value, model);
            }
        });
        if (!optional.isEmpty()) {
            model.set("tm:optional", optional);
        }
        ArrayNode links = model.putArray("links");
        links.addObject()
                .put("rel", "alternate")
                .put("href", hrefOf(file.name()))
                .put("type", DocumentKind.SDF_TYPE);
        addParts(name, grouping, links);
        return model;
    }

    private ObjectNode affordance(AffordanceKind kind, ObjectNode declaration) {
        return kind == AffordanceKind.PROPERTY
                ? qualities.property(declaration)
                : qualities.operation(kind, declaration);
    }

    private void addData(JsonNode group, ObjectNode model) {
        group.forEachEntry((name, data) -> {
            ObjectNode definitions = model.withObjectProperty("schemaDefinitions");
            definitions.set(unique(name, definitions::has), qualities.data(data));
        });
    }

    private void addParts(String name, Grouping grouping, ArrayNode links) {
        Set<String> instanceNames = new HashSet<>();
        for (Grouping part : inside(grouping)) {
            budget.spendPart();
            String partName = unique(name + "/" + ModelNames.segmentFor(part.name()), models::containsKey);
            String instanceName = unique(part.name(), instanceNames::contains);
            instanceNames.add(instanceName);
            ObjectNode link = links.addObject()
                    .put("rel", "tm:submodel")
                    .put("href", hrefOf(partName))
                    .put("type", DocumentKind.MODEL_TYPE)
                    .put("instanceName", instanceName);
            if (qualities.required().contains(part.qualities())) {
                SdfQualities.keep(SdfResolver.REQUIRED, BooleanNode.TRUE, link);
            }
            convert(partName, part);
        }
    }

    /** Relative to a model's path in a directory, whatever its base URL is. */
    private static String hrefOf(String name) {
        return "./" + Percent.encode(name);
    }

    private static boolean isTakenInTds(String prefix) {
        return Contexts.isStandardPrefix(prefix)
                || SCOPES.valueStream()
                        .anyMatch(scope -> scope.path("terms").has(prefix)
                                || Json.strings(scope.path("names")).contains(prefix));
    }

    /** Every model of a file has the file's namespaces and information, with its licence. */
    private ObjectNode heading(Grouping grouping) {
        ObjectNode model = Json.object();
        ObjectNode prefixes =
                model.putArray("@context").add(Contexts.TD_1_1).addObject().put(SdfQualities.PREFIX, VOCABULARY);
        model.put("@type", "tm:ThingModel").put("title", grouping.name());
        budget.copy(file.json().path("info"), 0).forEachEntry((name, value) -> {
            if (name.equals("version")) {
                model.putObject(name).set("model", value);
            } else if (name.equals("description")) {
                model.set(grouping.qualities().has(name) ? SdfQualities.PREFIX + ":" + name : name, value);
            } else {
                SdfQualities.keep(name, value, model);
            }
        });
        ObjectNode others = Json.object();
        budget.copy(file.json().path("namespace"), 0).forEachEntry((prefix, uri) -> {
            if (PREFIX.matcher(prefix).matches() && !prefixes.has(prefix) && !isTakenInTds(prefix)) {
                prefixes.put(prefix, uri.asText().replaceFirst("(?<![#/])$", "#"));
            } else {
                others.set(prefix, uri);
            }
        });
        if (!others.isEmpty()) {
            SdfQualities.keep("namespace", others, model);
        }
        Json.member(file.json(), "defaultNamespace")
                .ifPresent(prefix -> SdfQualities.keep("defaultNamespace", prefix, model));
        if (!grouping.pointer().matches()) {
            String globalName = SdfFile.globalName(file.namespace().orElse(""), grouping.pointer());
            SdfQualities.keep("globalName", TextNode.valueOf(globalName), model);
        }
        return model;
    }
}
