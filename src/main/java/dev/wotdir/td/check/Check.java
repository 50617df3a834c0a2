package dev.wotdir.td.check;

import java.util.Locale;

/** Every check, in the order of a report. Users rely on the names, so they never change. */
enum Check {
    JSON(Severity.ERROR),
    DUPLICATE_NAME(Severity.ERROR),
    SCHEMA(Severity.ERROR),
    UNDEFINED_SECURITY(Severity.ERROR),
    UNDEFINED_SCHEMA(Severity.ERROR),
    UNDECLARED_URI_VARIABLE(Severity.ERROR),
    SECURITY_URI_VARIABLE(Severity.ERROR),
    MULTIPLE_TYPE_LINKS(Severity.ERROR),
    MODEL_AFFORDANCE_MISSING(Severity.ERROR),
    DANGLING_OPTIONAL(Severity.ERROR),
    BROKEN_REFERENCE(Severity.ERROR),
    SDF(Severity.ERROR),
    DUPLICATE_MEMBER(Severity.WARNING),
    JSON_LD(Severity.WARNING),
    UNKNOWN_CONTEXT(Severity.WARNING),
    UNDEFINED_PREFIX(Severity.WARNING),
    ENUM_WITH_CONST(Severity.WARNING),
    OBJECT_WITHOUT_PROPERTIES(Severity.WARNING),
    ARRAY_WITHOUT_ITEMS(Severity.WARNING),
    INCONSISTENT_LANGUAGES(Severity.WARNING),
    READ_WRITE_ONLY(Severity.WARNING),
    RELATIVE_HREF(Severity.WARNING),
    MALFORMED_CONTENT_TYPE(Severity.WARNING),
    FOREIGN_BINDING_TERM(Severity.WARNING),
    BINDING(Severity.WARNING),
    IGNORED_MODEL_TERM(Severity.WARNING),
    MODEL_UNAVAILABLE(Severity.WARNING),
    MODEL_MISMATCH(Severity.WARNING),
    IMPLICIT_DEFAULT(Severity.WARNING);

    /** An error breaks a requirement of the standard; a warning is allowed by it, but likely to trouble a consumer. */
    enum Severity {
        ERROR,
        WARNING
    }

    private final Severity severity;

    Check(Severity severity) {
        this.severity = severity;
    }

    Severity severity() {
        return severity;
    }

    String publicName() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
