package dev.wotdir.store;

import io.vertx.sqlclient.Tuple;
import java.util.ArrayList;
import java.util.List;

/** Collects the values of a statement that is put together from fixed fragments, so that none is ever concatenated. */
final class Sql {
    private final List<Object> values = new ArrayList<>();

    /** The placeholder for a value. */
    String bind(Object value) {
        values.add(value);
        return "$" + values.size();
    }

    Tuple values() {
        return Tuple.from(values);
    }
}
