package dev.wotdir.access;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.wotdir.bytes.ControlCharacters;
import dev.wotdir.json.Json;
import dev.wotdir.thing.NamespaceName;
import org.jboss.logging.Logger;

/** Logs one line for each write. Callers' text is quoted as JSON, so that it cannot start a line of its own. */
public final class Audit {
    private static final Logger LOG = Logger.getLogger("dev.wotdir.audit");

    private Audit() {}

    public static void record(Caller caller, String action, String id, String outcome) {
        if (caller.isAudited() && LOG.isInfoEnabled()) {
            LOG.info("audit subject=" + caller.subject().map(Audit::quoted).orElse("-") + " action=" + action + " id="
                    + quoted(id) + outcome);
        }
    }

    /** The field for a namespace. A line without it is about {@code default}. */
    public static String namespace(NamespaceName namespace) {
        return namespace.equals(NamespaceName.DEFAULT) ? "" : " namespace=" + namespace;
    }

    public static String quoted(String text) {
        return ControlCharacters.escapedInJson(Json.text(TextNode.valueOf(text)));
    }
}
