package dev.wotdir.store.connection;

import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jboss.logging.Logger;

/** The database's current faults. One line is logged when a fault starts, and one when it ends. */
@Singleton
public class DatabaseStatus {
    private static final Logger LOG = Logger.getLogger(DatabaseStatus.class);

    private final Map<DatabaseFault, Instant> lastSeen = new ConcurrentHashMap<>();

    public boolean has(DatabaseFault fault) {
        return lastSeen.containsKey(fault);
    }

    public List<DatabaseFault> faults() {
        return Stream.of(DatabaseFault.values()).filter(this::has).toList();
    }

    /** {@code detail} is for the operator's log only. */
    public void report(DatabaseFault fault, String detail) {
        if (lastSeen.put(fault, Instant.now()) == null) {
            LOG.warnf("%s: %s", fault.description(), detail);
        }
    }

    public void clear(DatabaseFault fault) {
        if (has(fault) && lastSeen.remove(fault) != null) {
            LOG.info(fault.recovery());
        }
    }

    /** For a fault that can be seen only when a write fails. */
    public void clearIfNotSeenFor(DatabaseFault fault, Duration time) {
        Instant seen = lastSeen.get(fault);
        if (seen != null && seen.plus(time).isBefore(Instant.now())) {
            clear(fault);
        }
    }
}
