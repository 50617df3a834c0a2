package dev.wotdir.directory.namespace;

import java.util.Optional;

/**
 * A namespace as the APIs show it.
 *
 * @param things how many Things it has, without those that have expired
 */
public record Namespace(String name, long things, Optional<Integer> maxThings) {}
