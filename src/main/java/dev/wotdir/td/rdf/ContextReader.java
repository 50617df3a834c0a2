package dev.wotdir.td.rdf;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.td.Contexts;
import dev.wotdir.td.rdf.node.Literals;
import dev.wotdir.uri.References;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads one {@code @context} value of a TD into a layer. It skips what is invalid, with a warning. */
final class ContextReader {
    private static final int MAX_FILE_CHAIN = 32;

    /**
     * The contexts that can be referenced by URL.
     *
     * @param standard the TD and discovery contexts together
     * @param files the configured context files, by URL
     */
    record Known(ScopedContext.Layer standard, Map<String, JsonNode> files) {}

    /**
     * A parsed context.
     *
     * @param propagates its {@code @propagate}, if it has one
     * @param cost an estimate of its memory and of the work to parse it
     * @param warnings with fields relative to {@code @context}: empty, or starting with a dot
     */
    record Reading(ActiveContext applied, Optional<Boolean> propagates, long cost, List<Mistake> warnings) {
        ActiveContext context(boolean propagatesByDefault) {
            return propagates.orElse(propagatesByDefault) ? applied : applied.notPropagated();
        }
    }

    private final Known known;
    private final ActiveContext outer;
    private final ScopedContext.Layer layer = new ScopedContext.Layer();

    /** The context in which definitions are resolved. It includes those that apply only inside extensions. */
    private final ActiveContext context;

    private final Deque<String> openFiles = new ArrayDeque<>();
    private final List<Mistake> warnings = new ArrayList<>();
    private Optional<Boolean> propagates = Optional.empty();
    private long cost;

    private ContextReader(ActiveContext outer, Known known) {
        this.known = known;
        this.outer = outer;
        this.context = outer.with(layer).insideExtension();
    }

    static Reading read(ActiveContext outer, ScopedContext.Unread unread, Known known) {
        ContextReader reader = new ContextReader(outer, known);
        reader.include(Json.read(unread.text()), unread.url(), "");
        long cost = reader.cost + unread.text().length();
        return new Reading(outer.with(reader.layer), reader.propagates, cost, List.copyOf(reader.warnings));
    }

    /** {@code url} is that of the file that contains the entry, or empty. */
    private void include(JsonNode entry, String url, String field) {
        if (cost > ContextBudget.ALLOWANCE) {
            warn(field, "is ignored: the document's contexts are too large");
        } else if (entry.isArray()) {
            for (int i = 0; i < entry.size(); i++) {
                include(entry.get(i), url, field + "." + i);
            }
        } else if (entry.isObject()) {
            includeDefinitions(withImport(entry, url, field), url, field);
        } else if (entry.isTextual()) {
            includeNamed(entry.textValue(), url, field);
        } else if (entry.isNull() && outer.inExtension()) {
            layer.clear();
        } else {
            warn(
                    field,
                    entry.isNull()
                            ? "is null, which is ignored where the standard's terms apply"
                            : "is no context, and is ignored");
        }
    }

    private void includeNamed(String name, String from, String field) {
        if (name.equals(Contexts.TD_1_0) || name.equals(Contexts.TD_1_1) || name.equals(Contexts.DISCOVERY)) {
            if (outer.inExtension()) { // a TD within a TD
                layer.terms.putAll(known.standard().terms);
                layer.prefixes.putAll(StandardContext.PREFIXES);
                layer.vocabulary = known.standard().vocabulary;
                cost += (long) Definitions.COST_OF_A_TERM
                        * known.standard().terms.size();
            }
            return;
        }
        String url = urlOf(name, from);
        cost += Definitions.COST_OF_A_TERM;
        if (openFiles.size() < MAX_FILE_CHAIN && !openFiles.contains(url)) {
            openFiles.push(url);
            file(url, field).ifPresent(content -> include(content, url, field));
            openFiles.pop();
        } else {
            String named = "names the context " + Refusal.quote(url);
            warn(field, named + " within itself or too many others, where it is ignored");
        }
    }

    private String urlOf(String name, String from) {
        return from.isEmpty() || known.files().containsKey(name) ? name : References.resolve(from, name);
    }

    private Optional<JsonNode> file(String url, String field) {
        JsonNode file = known.files().get(url);
        if (file == null) {
            warn(field, "names the context " + Refusal.quote(url) + ", which is not fetched and counts as empty");
        }
        return Optional.ofNullable(file).map(document -> document.path("@context"));
    }

    /** Merges in the definitions of {@code @import}, so that this context's {@code @vocab} applies to them. */
    private JsonNode withImport(JsonNode definitions, String from, String field) {
        if (!definitions.has("@import")) {
            return definitions;
        }
        String url = urlOf(definitions.path("@import").asText(), from);
        JsonNode imported = file(url, field + ".@import").orElseGet(Json::object);
        if (!imported.isObject() || imported.has("@import")) {
            includeNamed(url, from, field + ".@import"); // JSON-LD would refuse the document
            return definitions;
        }
        ObjectNode merged = Json.object();
        Stream.of(imported, definitions).forEach(part -> part.forEachEntry(merged::set));
        return merged;
    }

    private void includeDefinitions(JsonNode definitions, String url, String field) {
        if (definitions.has("@base")) {
            setBase(definitions.path("@base"), field + ".@base");
        }
        if (definitions.has("@vocab")) {
            setVocabulary(definitions.path("@vocab"), field + ".@vocab");
        }
        if (definitions.has("@language")) {
            layer.language = Literals.language(definitions.path("@language"));
            if (layer.language.isEmpty() && !definitions.path("@language").isNull()) {
                warn(field + ".@language", Literals.NO_LANGUAGE);
            }
        }
        if (definitions.path("@propagate").isBoolean()) {
            propagates = Optional.of(definitions.path("@propagate").booleanValue());
        }
        if (definitions.path("@protected").booleanValue()) {
            warn(field + ".@protected", Definitions.NOT_PROTECTED);
        }
        cost += new Definitions(definitions, url, context, outer, (name, why) -> warn(field + "." + name, why)).read();
    }

    private void setBase(JsonNode base, String field) {
        String iri = base.isTextual() ? context.resolve(base.textValue()) : "";
        if (!base.isNull() && !Definitions.isUsable(iri)) {
            warn(field, Definitions.NO_IRI);
            return;
        }
        layer.base = iri;
        if (!outer.inExtension() && !base.isNull()) {
            warn(field, "applies only inside members that are not the standard's");
        }
    }

    private void setVocabulary(JsonNode vocabulary, String field) {
        String iri = vocabulary.isTextual() ? context.resolve(context.expandName(vocabulary.textValue())) : "";
        if (vocabulary.isNull() || Definitions.isUsable(iri)) {
            layer.vocabulary = iri;
        } else {
            warn(field, Definitions.NO_IRI);
        }
    }

    private void warn(String field, String description) {
        if (warnings.size() < Mistake.MAX_REPORTED) {
            warnings.add(new Mistake(field, description));
            cost += field.length() + description.length();
        }
    }
}
