package dev.wotdir.directory;

import dev.wotdir.thing.Thing;

/** A Thing as a write left it, and whether that write created it. */
public record Written(Thing thing, boolean created) {}
