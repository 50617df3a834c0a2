package dev.wotdir.directory;

import dev.wotdir.store.Roster;
import dev.wotdir.store.Thing;
import io.smallrye.mutiny.Multi;
import java.util.List;

/**
 * One page of Things. Which Things and in what order is settled; their documents are read as they are consumed, so one
 * that is written meanwhile comes as it then is, and one that goes meanwhile is left out.
 */
public record Listing(Roster roster, Multi<List<Thing>> chunks) {}
