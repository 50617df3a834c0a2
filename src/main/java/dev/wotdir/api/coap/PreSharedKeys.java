package dev.wotdir.api.coap;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.CannotStart;
import dev.wotdir.Refusal;
import dev.wotdir.access.Caller;
import dev.wotdir.access.Grants;
import dev.wotdir.access.Scope;
import dev.wotdir.bytes.Encodings;
import dev.wotdir.json.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.eclipse.californium.scandium.dtls.pskstore.AdvancedMultiPskStore;

/** The file that {@code WOTDIR_COAP_KEYS} names: for each DTLS identity its key, and the caller that it stands for. */
record PreSharedKeys(AdvancedMultiPskStore store, Map<String, Caller> callers) {
    static PreSharedKeys read(Path file) {
        PreSharedKeys keys = new PreSharedKeys(new AdvancedMultiPskStore(), new HashMap<>());
        try {
            for (JsonNode entry : Json.parse(Encodings.decode(Files.readAllBytes(file), Optional.empty()), 3)) {
                String identity = entry.path("identity").asText();
                List<String> labels = Json.strings(entry.path("scopes"));
                Set<Scope> scopes = Scope.labelled(labels);
                if (identity.isEmpty() || entry.path("key").asText().isEmpty() || scopes.size() != labels.size()) {
                    throw new CannotStart(
                            "Each entry in " + file + " needs an identity, a key, and scopes such as things:read.");
                }
                Grants grants = Grants.parse(entry.path("namespaces"))
                        .orElseThrow(() -> new CannotStart("In " + file + ", the namespaces of "
                                + Refusal.quote(identity) + " must be an array, and each entry " + Grants.FORM + "."));
                keys.store().setKey(identity, entry.path("key").asText().getBytes(UTF_8));
                String subject = entry.path("subject").asText(identity);
                keys.callers().put(identity, new Caller.Known(subject, scopes, grants.forScopes(scopes), Instant.MAX));
            }
            return keys;
        } catch (IOException | Refusal e) {
            // The parser's message could quote a key.
            throw new CannotStart("The file " + file + " cannot be read as a JSON array.");
        }
    }
}
