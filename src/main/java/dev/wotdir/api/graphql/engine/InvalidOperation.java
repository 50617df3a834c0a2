package dev.wotdir.api.graphql.engine;

import dev.wotdir.Refusal;
import java.util.List;
import java.util.Map;

/** An operation that failed graphql-java's validation, as with an unknown field. Its cause is a {@link Refusal}. */
public final class InvalidOperation extends RuntimeException {
    private final transient List<Map<String, Object>> errors;

    InvalidOperation(List<Map<String, Object>> errors) {
        super(null, Refusal.invalid("The operation is not valid."), false, false);
        this.errors = errors;
    }

    List<Map<String, Object>> errors() {
        return errors;
    }
}
