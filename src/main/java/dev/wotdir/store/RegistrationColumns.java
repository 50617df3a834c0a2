package dev.wotdir.store;

import dev.wotdir.td.Registration;
import io.vertx.sqlclient.Row;
import java.time.OffsetDateTime;
import java.util.Optional;

/** Reads a registration from a row that has the columns {@code created}, {@code modified} and {@code expires}. */
public final class RegistrationColumns {
    private RegistrationColumns() {}

    public static Registration read(Row row) {
        return new Registration(
                row.getOffsetDateTime("created").toInstant(),
                row.getOffsetDateTime("modified").toInstant(),
                Optional.ofNullable(row.getOffsetDateTime("expires")).map(OffsetDateTime::toInstant));
    }
}
