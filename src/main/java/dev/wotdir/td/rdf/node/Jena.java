package dev.wotdir.td.rdf.node;

import org.apache.jena.sys.JenaSystem;

/** Starts Jena under a lock. Its own start lets a second thread in early, which deadlocks in class initialisers. */
public final class Jena {
    private Jena() {}

    /** To be called before any other use of Jena. */
    public static synchronized void start() {
        JenaSystem.init();
    }
}
