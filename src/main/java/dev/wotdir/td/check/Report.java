package dev.wotdir.td.check;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.td.Json;
import java.util.List;

/** The findings about one document. Warnings do not make it invalid. */
public record Report(List<Finding> errors, List<Finding> warnings) {
    public Report {
        errors = List.copyOf(errors);
        warnings = List.copyOf(warnings);
    }

    public boolean valid() {
        return errors.isEmpty();
    }

    public ObjectNode json() {
        ObjectNode json = Json.object().put("valid", valid());
        write(errors, json.putArray("errors"));
        write(warnings, json.putArray("warnings"));
        return json;
    }

    private static void write(List<Finding> findings, ArrayNode entries) {
        for (Finding finding : findings) {
            entries.addObject()
                    .put("field", finding.field())
                    .put("description", finding.description())
                    .put("check", finding.check());
        }
    }
}
