package dev.wotdir.thing.page;

import dev.wotdir.td.Position;

/**
 * The Things in one cell of a {@link Grid}.
 *
 * @param centre the mean of their positions
 * @param bounds the smallest box around them
 * @param firstKey the key of the one that was registered first
 */
public record Cluster(long count, Position centre, Condition.InBox bounds, long firstKey) {}
