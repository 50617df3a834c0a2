package dev.wotdir.directory;

import dev.wotdir.store.Database;
import dev.wotdir.store.GroupCommit;
import dev.wotdir.store.Head;
import dev.wotdir.store.ReadBarrier;
import jakarta.inject.Singleton;

/** The directory's figures for monitoring. They are at most a few seconds old, and reading them never waits. */
@Singleton
public class Vitals {
    private final ReadBarrier barrier;
    private final Database database;
    private final GroupCommit groupCommit;
    private final ChangeFeed feed;

    Vitals(ReadBarrier barrier, Database database, GroupCommit groupCommit, ChangeFeed feed) {
        this.barrier = barrier;
        this.database = database;
        this.groupCommit = groupCommit;
        this.feed = feed;
    }

    public long things() {
        return barrier.latest().map(Head::things).orElse(0L);
    }

    public long revision() {
        return barrier.latest().map(Head::revision).orElse(0L);
    }

    public int subscribers() {
        return feed.subscribers();
    }

    public long statements() {
        return database.statements();
    }

    public long batches() {
        return groupCommit.batches();
    }

    public long writes() {
        return groupCommit.writes();
    }
}
