package dev.wotdir.search.sparql.plan;

import dev.wotdir.search.mirror.IdRow;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBuilder;
import org.apache.jena.sparql.engine.binding.BindingFactory;

/** Converts between ARQ's bindings and the slots of a row. */
final class Variables {
    private final IdRow row;
    private final Map<Var, Integer> slots = new LinkedHashMap<>();
    private Binding input = BindingFactory.empty();

    Variables(IdRow row) {
        this.row = row;
    }

    IdRow row() {
        return row;
    }

    /** The slot of a variable, or a new one with a constant. */
    int slotOf(Node node) {
        if (node instanceof Var variable) {
            return slots.computeIfAbsent(variable, first -> row.addSlot());
        }
        int slot = row.addSlot();
        row.set(slot, node);
        return slot;
    }

    int[] slotsOf(Collection<? extends Node> nodes) {
        return nodes.stream().mapToInt(this::slotOf).toArray();
    }

    List<Var> all() {
        return List.copyOf(slots.keySet());
    }

    /** Fills the row with a binding that is to be extended. */
    void start(Binding binding) {
        input = binding;
        slots.forEach((variable, slot) -> {
            Node value = binding.get(variable);
            if (value == null) {
                row.clear(slot);
            } else {
                row.set(slot, value);
            }
        });
    }

    Binding input() {
        return input;
    }

    /** The input, with the values that steps have found for some variables, which are in these slots. */
    Binding binding(List<Var> variables, int[] theirSlots) {
        BindingBuilder builder = Binding.builder(input);
        for (int i = 0; i < theirSlots.length; i++) {
            if (row.isBound(theirSlots[i]) && !input.contains(variables.get(i))) {
                builder.add(variables.get(i), row.node(theirSlots[i]));
            }
        }
        return builder.build();
    }
}
