package dev.wotdir.api.http.filter;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** What {@link AdmissionFilter} needs to know about a resource. It applies to all paths with the same first segment. */
@Retention(RetentionPolicy.RUNTIME)
public @interface RouteInfo {
    /** Which scope the error names when a caller has no scopes. All other access checks are in the services. */
    enum Access {
        OPEN,
        READ,
        READ_OR_WRITE,
        READ_OR_ADMIN,
        ADMIN
    }

    Access access() default Access.READ_OR_WRITE;

    /** Streams have their own limit, and do not count as requests in flight. */
    boolean stream() default false;
}
