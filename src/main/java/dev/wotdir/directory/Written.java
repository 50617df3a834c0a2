package dev.wotdir.directory;

import dev.wotdir.store.Thing;

/** A Thing as a write left it, and whether that write created it. */
public record Written(Thing thing, boolean created) {}
