package dev.wotdir.td.model;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.uri.References;
import java.util.Optional;

/**
 * A Thing Model and where it is.
 *
 * @param address its URL if it has one, and otherwise its name
 * @param name empty for a model that was fetched
 */
public record Model(String address, Optional<String> name, ObjectNode json) {
    public static Model stored(String name, Optional<String> url, ObjectNode json) {
        return new Model(url.orElse(name), Optional.of(name), json);
    }

    public static Model fetched(String url, ObjectNode json) {
        return new Model(url, Optional.empty(), json);
    }

    public Optional<String> url() {
        return Optional.of(address).filter(any -> References.scheme(address).isPresent());
    }

    Model with(ObjectNode other) {
        return new Model(address, name, other);
    }
}
