package dev.wotdir.store.postgres;

import dev.wotdir.CannotStart;
import java.sql.Connection;
import java.sql.SQLException;

/** Marks a database as restored, for {@code --restored}. */
public final class RestoreMarker {
    private RestoreMarker() {}

    /** Makes all earlier event ids answer 410, since they could otherwise refer to different events. */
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
