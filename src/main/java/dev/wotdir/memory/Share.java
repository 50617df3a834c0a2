package dev.wotdir.memory;

/** The parts of the memory budget. */
public enum Share {
    /** Callers with a token, everyone while authentication is off, and the directory's own work. */
    TRUSTED,

    /** Callers without a token. This is a small part of the trusted share. */
    ANONYMOUS,

    /** Connections, apart from their requests. It is separate, so that a health probe can always connect. */
    CONNECTIONS
}
