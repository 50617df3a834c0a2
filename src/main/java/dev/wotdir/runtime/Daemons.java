package dev.wotdir.runtime;

import java.util.concurrent.ThreadFactory;

/** Threads that do not keep the process alive. */
public final class Daemons {
    /** Regular expressions recurse over their input. Only what is used of a stack takes memory. */
    private static final long STACK_BYTES = 16 << 20;

    private Daemons() {}

    public static ThreadFactory named(String name) {
        return work -> {
            Thread thread = new Thread(null, work, name, STACK_BYTES);
            thread.setDaemon(true);
            return thread;
        };
    }
}
