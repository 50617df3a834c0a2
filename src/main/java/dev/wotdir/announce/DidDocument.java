package dev.wotdir.announce;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.outbound.DidWeb;

/** The {@code did:web} document of WoT Discovery. */
public final class DidDocument {
    private DidDocument() {}

    /** {@code base} is the directory's absolute address, ending in a slash. */
    public static ObjectNode of(String base) {
        String did = DidWeb.of(base);
        ObjectNode document = Json.object();
        document.putArray("@context")
                .add("https://www.w3.org/ns/did/v1")
                .add("https://www.w3.org/2022/wot/discovery-did");
        ObjectNode service = document.put("id", did).putArray("service").addObject();
        service.put("id", did + "#directory")
                .put("type", "WotDirectory")
                .put("serviceEndpoint", base + ".well-known/wot");
        return document;
    }
}
