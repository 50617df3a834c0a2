package dev.wotdir.td.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.td.ThingId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Makes Thing Descriptions of a Thing Model. */
public final class Instantiation {
    private final ExpansionBudget budget;
    private final UnaryOperator<String> hrefOfAddress;
    private final Map<String, ObjectNode> byId = new LinkedHashMap<>();

    private Instantiation(ExpansionBudget budget, UnaryOperator<String> hrefOfAddress) {
        this.budget = budget;
        this.hrefOfAddress = hrefOfAddress;
    }

    /**
     * The TD of a model, then one for each {@code tm:submodel}, parents before children. They are not validated.
     * Blocks when the source does, and changes none of its arguments.
     *
     * @param overlay a merge patch for the first TD. Its member {@code tm:submodel} holds an overlay of the same kind
     *     for any part, by {@code instanceName}.
     * @param hrefOfAddress gives the target of the {@code type} link for a model's address
     * @throws Refusal if a model cannot be resolved, placeholders are missing, or the result would be too large
     */
    public static List<ObjectNode> of(
            Model model,
            ObjectNode placeholders,
            ObjectNode overlay,
            ModelSource source,
            UnaryOperator<String> hrefOfAddress) {
        ExpansionBudget budget = new ExpansionBudget(source);
        Placeholders values = new Placeholders(placeholders, budget);
        Composition whole = new Composition.Reader(new ModelCache(source, budget), values, budget)
                .read(model, ReferenceChain.EMPTY);
        values.requireNoneMissing();
        return new Instantiation(budget, hrefOfAddress).instancesOf(whole, budget.copy(overlay, 0));
    }

    private List<ObjectNode> instancesOf(Composition whole, ObjectNode overlay) {
        TdBuilder main = draft(whole.model(), overlay);
        main.identify(ThingId.random().value());
        collect(main, whole, overlay);
        return List.copyOf(byId.values());
    }

    private TdBuilder draft(Model model, ObjectNode overlay) {
        TdBuilder draft = new TdBuilder(model.json());
        draft.complete(overlay, hrefOfAddress.apply(model.address()));
        return draft;
    }

    private void collect(TdBuilder whole, Composition composition, ObjectNode overlay) {
        if (byId.put(whole.id(), whole.td()) != null) {
            throw Refusal.invalid("Two Things of the composition have the id " + Refusal.quote(whole.id())
                    + ". Give each part its own, under tm:submodel.");
        }
        JsonNode overlays = overlay.path(Links.SUBMODEL);
        requireOverlaysOfParts(overlays, composition);
        composition.parts().forEach((name, part) -> {
            ObjectNode members = overlays.get(name) instanceof ObjectNode given ? given : Json.object();
            TdBuilder draft = draft(part.model(), members);
            whole.addSubmodel(draft, name, budget);
            collect(draft, part, members);
        });
    }

    private static void requireOverlaysOfParts(JsonNode overlays, Composition composition) {
        if (!overlays.isMissingNode()
                && !(overlays.isObject() && overlays.valueStream().allMatch(JsonNode::isObject))) {
            throw Refusal.invalid("tm:submodel must be an object that has an object for each instanceName.");
        }
        overlays.fieldNames().forEachRemaining(name -> {
            if (!composition.parts().containsKey(name)) {
                String model = "The model " + Refusal.quote(composition.model().address());
                throw Refusal.invalid(model + " has no part with the instanceName " + Refusal.quote(name) + ".");
            }
        });
    }
}
