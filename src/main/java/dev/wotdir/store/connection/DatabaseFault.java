package dev.wotdir.store.connection;

import dev.wotdir.Refusal;
import java.util.Locale;

/** The ways in which the database can be faulty. Each clears by itself once its cause is gone. */
public enum DatabaseFault {
    UNREACHABLE("The database is not available", "The database answers again."),
    READ_ONLY("The database is read-only", "The database takes writes again."),
    NO_STANDBY("The database is waiting for a synchronous standby", "The database no longer waits for a standby."),
    DISK_FULL("The database's disk is full", "The database's disk has room again.");

    private final String description;
    private final String recovery;

    DatabaseFault(String description, String recovery) {
        this.description = description;
        this.recovery = recovery;
    }

    /** Its name in health checks and metrics. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** A sentence without its full stop. */
    public String description() {
        return description;
    }

    String recovery() {
        return recovery;
    }

    /** For a write that was not carried out at all. */
    public Refusal refusal() {
        return Refusal.unavailable(description + ", so nothing was written.");
    }
}
