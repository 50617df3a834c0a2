package dev.wotdir.td.check;

import java.util.List;

/** The findings about one document. Warnings do not make it invalid. */
public record Report(boolean valid, List<Finding> errors, List<Finding> warnings) {
    public Report(List<Finding> errors, List<Finding> warnings) {
        this(errors.isEmpty(), List.copyOf(errors), List.copyOf(warnings));
    }
}
