package dev.wotdir.td.check;

import dev.wotdir.Mistake;
import java.util.List;

/**
 * What keeps a Thing Model from being resolved, or an SDF file from being converted.
 *
 * @param errors what a directory refuses the document for
 * @param unavailable what another model or file could mend
 */
public record ModelFaults(List<Mistake> errors, List<Mistake> unavailable) {
    public static final ModelFaults NONE = new ModelFaults(List.of(), List.of());
}
