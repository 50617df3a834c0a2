package dev.wotdir.store.history;

import dev.wotdir.store.RegistrationColumns;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.NamespaceName;
import dev.wotdir.thing.Thing;
import dev.wotdir.thing.history.CompressedText;
import io.vertx.sqlclient.Row;
import java.util.Optional;

/** The SQL that shows stored versions in one shape, whether they are current or in the history. */
final class Versions {
    /** The versions that have ended. {@code ended_by} and {@code ended_at} are those of the change that did so. */
    static final String EARLIER = """
            SELECT thing_id AS id, revision AS ended_by, at AS ended_at, expired, old_revision AS revision,
                old_key AS key, old_created AS created, old_modified AS modified, old_expires AS expires,
                coalesce(moved_from, namespace) AS namespace, old_owner AS owner, old_splice AS splice,
                old_size AS size, old_body AS body
            FROM history
            """;

    /** The current versions, and those that have expired and are not yet swept. */
    static final String CURRENT = """
            SELECT thing.id, NULL::bigint AS ended_by, NULL::timestamptz AS ended_at,
                CASE WHEN lease.expires <= statement_timestamp() THEN lease.expires END AS expired,
                thing.revision, key, thing.created, coalesce(lease.changed, lease.modified) AS modified,
                expiry(coalesce(lease.changed, lease.modified), lease.ttl, lease.expires) AS expires,
                thing.namespace, thing.owner, thing.splice, octet_length(thing.body) AS size, thing.body
            FROM thing JOIN lease USING (key)
            """;

    /** The columns for {@link #thing}, except {@code body}. */
    static final String COLUMNS = "id, revision, key, created, modified, expires, namespace, owner, splice, size";

    private Versions() {}

    /** The time that lies a bound number of milliseconds back. */
    static String ago(String placeholder) {
        return "(statement_timestamp() - " + placeholder + "::bigint * interval '1 millisecond')";
    }

    /** The Thing as it was served after its change. Its stamp is 0, so that its ETag is unlike that of any live one. */
    static Thing thing(Row row) {

        return new Thing(
                new ThingId(row.getString("id")),
                row.getLong("key"),
                row.getLong("revision"),
                0,
                NamespaceName.of(row.getString("namespace")),
                Optional.ofNullable(row.getString("owner")),
                CompressedText.read(row.getBuffer("body").getBytes(), row.getInteger("size"), row.getInteger("splice")),
                RegistrationColumns.read(row));
    }
}
