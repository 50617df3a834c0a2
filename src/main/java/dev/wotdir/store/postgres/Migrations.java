package dev.wotdir.store.postgres;

import dev.wotdir.CannotStart;
import dev.wotdir.Settings;
import dev.wotdir.runtime.Serving;
import io.quarkus.flyway.FlywayConfigurationCustomizer;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.CoreErrorCode;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.MigrationInfo;
import org.flywaydb.core.api.MigrationInfoService;
import org.flywaydb.core.api.MigrationState;
import org.flywaydb.core.api.MigrationVersion;
import org.flywaydb.core.api.configuration.FluentConfiguration;
import org.flywaydb.core.api.exception.FlywayValidateException;
import org.postgresql.ds.PGSimpleDataSource;

/**
 * Brings the schema up to date at start. A schema that a later release has extended is used as it is, unless the name
 * of one of that release's migrations ends in {@code needs_V7} or the like, and this release does not have V7.
 */
@Singleton
class Migrations implements FlywayConfigurationCustomizer {
    private static final Pattern NEEDS = Pattern.compile("\\bneeds V(\\d+)$");

    private final DatabaseUrl url;

    Migrations(Settings settings) {
        this.url = DatabaseUrl.of(settings);
    }

    @Override
    public void customize(FluentConfiguration configuration) {
        configuration.dataSource(new PGSimpleDataSource() {
            @Override
            public Connection getConnection() throws SQLException {
                return url.connect();
            }
        });
        url.schema().ifPresent(configuration::schemas);
    }

    void migrate(@Observes @Priority(1) Serving serving, Flyway flyway) {
        MigrationInfoService history = flyway.info();
        List<MigrationInfo> later = Stream.of(history.all())
                .filter(migration -> migration.getState() == MigrationState.FUTURE_SUCCESS)
                .toList();
        boolean ours = Stream.of(history.all())
                .filter(migration -> migration.isApplied() && migration.getResolvedChecksum() != null)
                .anyMatch(MigrationInfo::isChecksumMatching);
        if (ours && !later.isEmpty()) {
            later.forEach(migration -> requireUsable(migration, history));
            return; // migrating could revert a repeatable migration to this release's version
        }
        try {
            flyway.migrate();
        } catch (FlywayException e) {
            throw explain(e, ours);
        }
    }

    private void requireUsable(MigrationInfo later, MigrationInfoService history) {
        Matcher needs = NEEDS.matcher(later.getDescription());
        if (needs.find()
                && Stream.of(history.all())
                        .noneMatch(migration -> migration.getState().isResolved()
                                && MigrationVersion.fromVersion(needs.group(1)).equals(migration.getVersion()))) {
            throw new CannotStart("The database at " + url + " has the migration V" + later.getVersion()
                    + " of a later wotdir, which this one cannot work with; run that release, or restore a backup.");
        }
    }

    private RuntimeException explain(FlywayException failure, boolean ours) {
        if (failure.getErrorCode() == CoreErrorCode.NON_EMPTY_SCHEMA_WITHOUT_SCHEMA_HISTORY_TABLE
                || (failure instanceof FlywayValidateException && !ours)) {
            return new CannotStart(
                    "The database at " + url + " holds tables that are not wotdir's; use an empty"
                            + " database, or add an option such as schema=things to its URL.",
                    failure);
        }
        return SqlError.of(failure) == SqlError.READ_ONLY
                ? new CannotStart(
                        "The database at " + url + " is read-only, and its schema is not yet up to date.", failure)
                : failure;
    }
}
