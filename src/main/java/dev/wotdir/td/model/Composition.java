package dev.wotdir.td.model;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * A resolved model, and the same for each of its submodels, by {@code instanceName}.
 *
 * @param literalId its id, if that is written without a placeholder
 */
public record Composition(Model model, Optional<String> literalId, Map<String, Composition> parts) {
    /**
     * Resolves as much as the source allows. References that lead nowhere stay as they are, and give no part.
     *
     * @throws Refusal for a cycle, too large an expansion, or a fault that no other model could mend
     */
    public static Composition asFarAsKnown(Model model, ModelSource source) {
        return new Reader(ModelCache.lenient(source), Model::json).read(model, ReferenceChain.EMPTY);
    }

    /** Throws a {@link Refusal} unless every reference without a placeholder resolves. */
    public static Composition whole(Model model, ModelSource source) {
        return new Reader(ModelCache.strict(source), Model::json).read(model, ReferenceChain.EMPTY);
    }

    /** A model as it is written, for one that does not resolve. */
    public static Composition unresolved(Model model) {
        return new Composition(model, Optional.empty(), Map.of());
    }

    /** The {@code tm:submodel} links, by {@code instanceName}, with those that gave no part. */
    public Map<String, String> partHrefs() {
        Map<String, String> hrefs = new LinkedHashMap<>();
        for (ObjectNode link : Links.withRelation(model.json(), Links.SUBMODEL)) {
            hrefs.put(Links.instanceName(link, hrefs.size()), link.path("href").asText());
        }
        return hrefs;
    }

    /** The targets of the {@code tm:extends} links that were not resolved. */
    public List<String> unknownParents() {
        return Links.withRelation(model.json(), Links.EXTENDS).stream()
                .map(link -> link.path("href").asText())
                .toList();
    }

    /** Follows {@code tm:submodel} links, after {@code fill} has had each resolved model. */
    record Reader(ModelCache models, Function<Model, ObjectNode> fill) {
        Composition read(Model model, ReferenceChain before) {
            ObjectNode resolved = Expansion.of(model, before, models);
            Optional<String> literalId =
                    Optional.ofNullable(resolved.path("id").textValue()).filter(Placeholders::isAbsentFrom);
            ObjectNode filled = fill.apply(model.with(resolved));
            ReferenceChain chain = before.then(model.address()).at(List.of("links"));
            Map<String, Composition> parts = new LinkedHashMap<>();
            Set<String> names = new HashSet<>();
            for (ObjectNode link : Links.withRelation(filled, Links.SUBMODEL)) {
                String name = Links.instanceName(link, names.size());
                String href = Links.href(link, chain);
                if (!names.add(name)) {
                    throw chain.broken("Two parts have the instanceName " + Refusal.quote(name));
                }
                if (Placeholders.isAbsentFrom(href)) {
                    models.budget().following(chain);
                    models.budget().spendPart();
                    models.find(href, model, chain).ifPresent(part -> parts.put(name, read(part, chain)));
                }
            }
            return new Composition(model.with(filled), literalId, parts);
        }
    }
}
