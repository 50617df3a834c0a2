package dev.wotdir.td.model;

import java.util.Optional;

/** Where the models that others refer to come from. */
public interface ModelSource {
    /**
     * May block, and may throw a {@link dev.wotdir.Refusal}. A model that is asked for by a URL must have a URL as its
     * address, since its own relative references are resolved against that.
     *
     * @param reference as written, without its fragment
     * @param from the address of the model that holds the reference
     */
    Optional<Model> find(String reference, String from);

    /** Is told how much memory resolving is about to use, and may throw to stop it. */
    default void charge(long bytes) {}
}
