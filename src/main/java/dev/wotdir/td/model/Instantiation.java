package dev.wotdir.td.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.td.ThingId;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes Thing Descriptions of a Thing Model. */
public final class Instantiation {
    /** One Thing that was made. */
    public record Instance(ObjectNode td, Origin origin) {}

    /**
     * Where a Thing comes from.
     *
     * @param part the instance names from the main Thing down to this one
     * @param hasModelsId whether it took the id that its model has, and can do without it
     * @param lacksForms whether an affordance has no form, or one without an address
     * @param warnings what its model says that has had no effect
     */
    public record Origin(List<String> part, boolean hasModelsId, boolean lacksForms, List<Mistake> warnings) {
        /** A mistake of this TD, at its place in the request. */
        public Mistake inRequest(Mistake mistake) {
            return Instantiation.inPart(part, mistake);
        }

        /** A refusal of this TD, which says what part it is. */
        public Refusal inRequest(Refusal refusal) {
            String advice =
                    " Give the request a form, such as {\"href\": \"{kind}/{name}\"}, for affordances that have none.";
            return Instantiation.inPart(
                    part,
                    lacksForms && refusal.reason() == Refusal.Reason.INVALID
                            ? Refusal.invalid(refusal.getMessage() + advice, refusal.mistakes())
                            : refusal);
        }
    }

    private final ExpansionBudget budget;
    private final InstanceRequest request;
    private final Placeholders placeholders;
    private final UnaryOperator<String> hrefOfAddress;
    private final Set<String> takenIds;
    private final List<Instance> instances = new ArrayList<>();
    private final Set<String> ids = new HashSet<>();

    private Instantiation(
            ExpansionBudget budget,
            InstanceRequest request,
            UnaryOperator<String> hrefOfAddress,
            Set<String> takenIds) {
        this.budget = budget;
        this.request = request;
        this.placeholders = new Placeholders(request.placeholders(), budget);
        this.hrefOfAddress = hrefOfAddress;
        this.takenIds = takenIds;
    }

    /**
     * The Thing of a model, then one for each {@code tm:submodel}, parents before children. Their TDs are not validated.
     * Blocks when the source does, and changes none of its arguments.
     *
     * @param hrefOfAddress gives the target of the {@code type} link for a model's address
     * @param takenIds ids of models that are known to belong to a Thing
     * @throws Refusal if a model cannot be resolved, placeholders are missing, or the result would be too large
     */
    public static List<Instance> of(
            Model model,
            InstanceRequest request,
            ModelSource source,
            UnaryOperator<String> hrefOfAddress,
            Set<String> takenIds) {
        ModelCache models = ModelCache.strict(source);
        Instantiation made = new Instantiation(models.budget(), request, hrefOfAddress, takenIds);
        Composition whole = new Composition.Reader(models, made.placeholders::fill).read(model, ReferenceChain.EMPTY);
        models.budget().following(ReferenceChain.EMPTY.then(model.address()));
        made.collect(whole, models.budget().copy(request.overlay(), 0), List.of(), Optional.empty());
        made.placeholders.requireNoneMissing();
        made.requireDistinctIds();
        return List.copyOf(made.instances);
    }

    private void collect(Composition composition, ObjectNode overlay, List<String> part, Optional<TdBuilder> parent) {
        Model model = composition.model();
        Map<String, String> partHrefs = composition.partHrefs();
        List<ObjectNode> partLinks = Links.withRelation(model.json(), Links.SUBMODEL);
        List<Mistake> warnings = IgnoredTerms.in(model.json())
                .limit(Mistake.MAX_REPORTED)
                .collect(Collectors.toCollection(ArrayList::new));
        Optional<String> modelsId = composition.literalId().filter(id -> !overlay.has("id"));
        boolean takesModelsId = modelsId.filter(this::isUsable).isPresent();
        TdBuilder draft = new TdBuilder(
                modelsId.isEmpty() || takesModelsId
                        ? model.json()
                        : model.json().without("id"));
        try {
            requireOverlaysOfParts(overlay.path(Links.SUBMODEL), partHrefs.keySet(), model);
            draft.complete(
                    overlay, td -> request.form().ifPresent(form -> form.applyTo(td, part, budget, warnings::add)));
            draft.linkTo(model, hrefOfAddress.apply(model.address()));
        } catch (Refusal refusal) {
            throw inPart(part, refusal);
        }
        parent.ifPresentOrElse(
                whole -> whole.addSubmodel(draft, part.get(part.size() - 1), budget),
                () -> draft.identify(ThingId.random().value()));
        placeholders.noteMissingIn(draft.td(), model.address());
        placeholders.noteMissingIn(Json.object().set("links", Json.array().addAll(partLinks)), model.address());
        ids.add(draft.id());
        instances.add(new Instance(draft.td(), new Origin(part, takesModelsId, draft.lacksForms(), warnings)));
        composition
                .parts()
                .forEach((name, inner) -> collect(
                        inner,
                        overlay.path(Links.SUBMODEL).get(name) instanceof ObjectNode given ? given : Json.object(),
                        Stream.concat(part.stream(), Stream.of(name)).toList(),
                        Optional.of(draft)));
    }

    private boolean isUsable(String id) {
        try {
            return new URI(id).isAbsolute() && !takenIds.contains(id) && !ids.contains(id);
        } catch (URISyntaxException noUri) {
            return false;
        }
    }

    private void requireDistinctIds() {
        Set<String> seen = new HashSet<>();
        for (Instance instance : instances) {
            String id = instance.td().path("id").asText();
            if (!seen.add(id)) {
                throw Refusal.invalid("Two Things of the composition have the id " + Refusal.quote(id)
                        + ". Give each part its own, under tm:submodel.");
            }
        }
    }

    private static void requireOverlaysOfParts(JsonNode overlays, Set<String> names, Model model) {
        if (!overlays.isMissingNode()
                && !(overlays.isObject() && overlays.valueStream().allMatch(JsonNode::isObject))) {
            throw Refusal.invalid("tm:submodel must be an object that has an object for each instanceName.");
        }
        overlays.fieldNames().forEachRemaining(name -> {
            if (!names.contains(name)) {
                throw Refusal.invalid("The model " + Refusal.quote(model.address())
                        + " has no part with the instanceName " + Refusal.quote(name) + ".");
            }
        });
    }

    private static Refusal inPart(List<String> part, Refusal refusal) {
        List<Mistake> mistakes = refusal.mistakes().stream()
                .map(mistake -> inPart(part, mistake))
                .toList();
        return part.isEmpty()
                ? refusal
                : new Refusal(refusal.reason(), refusal.getMessage(), mistakes)
                        .of("The part " + Refusal.quote(String.join("/", part)));
    }

    private static Mistake inPart(List<String> part, Mistake mistake) {
        Stream<String> above = part.stream().flatMap(name -> Stream.of(Links.SUBMODEL, name));
        Stream<String> field = Stream.of(mistake.field()).filter(Predicate.not(Mistake.ROOT::equals));
        return Mistake.at(Stream.concat(above, field).toList(), mistake.description());
    }
}
