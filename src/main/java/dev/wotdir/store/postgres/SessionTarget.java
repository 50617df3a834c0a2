package dev.wotdir.store.postgres;

import java.util.Locale;

/** The values of {@code target_session_attrs}, which select among the hosts of a URL. */
public enum SessionTarget {
    ANY("preferPrimary"),
    READ_WRITE("primary"),
    READ_ONLY("secondary"),
    PRIMARY("preferPrimary"),
    STANDBY("secondary"),
    PREFER_STANDBY("preferSecondary");

    /** The nearest {@code targetServerType} of the JDBC driver, which asks only whether a session may write. */
    final String jdbcName;

    SessionTarget(String jdbcName) {
        this.jdbcName = jdbcName;
    }

    /** As it is written in a URL. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Whether such a server is the first choice. For {@code any}, a writable server is still preferred. */
    public boolean prefers(boolean readOnly, boolean standby) {
        return switch (this) {
            case ANY, READ_WRITE -> !readOnly;
            case READ_ONLY -> readOnly;
            case PRIMARY -> !standby;
            case STANDBY, PREFER_STANDBY -> standby;
        };
    }

    /** Whether another server is acceptable when no preferred one answers. */
    public boolean fallsBack() {
        return this == ANY || this == PREFER_STANDBY;
    }

    /** Whether the operator has asked for a server that takes no writes. */
    public boolean expectsReadOnly() {
        return this == READ_ONLY || this == STANDBY || this == PREFER_STANDBY;
    }
}
