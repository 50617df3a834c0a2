package dev.wotdir.thing.history;

import java.util.List;
import java.util.OptionalLong;

/**
 * Changes, newest first.
 *
 * @param next if more follow, the revision that they are before
 */
public record HistoryPage(List<HistoryEntry> entries, OptionalLong next) {}
