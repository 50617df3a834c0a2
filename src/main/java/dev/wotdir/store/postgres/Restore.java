package dev.wotdir.store.postgres;

import dev.wotdir.CannotStart;
import java.sql.Connection;
import java.sql.SQLException;

/** The step after a database was put back to an earlier state. */
public final class Restore {
    private Restore() {}

    /** Makes every event id that was given out before answer 410, rather than stand for another event. */
    public static void mark(DatabaseUrl url) {
        try (Connection connection = url.connect();
                var statement = connection.prepareStatement("SELECT mark_restored()")) {
            statement.execute();
        } catch (SQLException e) {
            throw new CannotStart(
                    "The database at " + url + " holds no directory that could be marked as restored.", e);
        }
    }
}
