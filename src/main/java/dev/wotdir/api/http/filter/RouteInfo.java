package dev.wotdir.api.http.filter;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** What {@link AdmissionFilter} needs to know about a resource. It applies to all paths with the same first segment. */
@Retention(RetentionPolicy.RUNTIME)
public @interface RouteInfo {
    /** The scope that a caller without any is told to get. The services, not this, decide who may do what. */
    enum Access {
        OPEN,
        READ,
        READ_OR_WRITE,
        ADMIN
    }

    Access access() default Access.READ_OR_WRITE;

    /** Streams have their own limit, and do not count as requests in flight. */
    boolean stream() default false;
}
