package dev.wotdir.td.model;

import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import dev.wotdir.uri.References;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** Models for tests, written as the members that a minimal model lacks. */
final class Shelf implements ModelSource {
    private final Map<String, Model> models = new HashMap<>();

    static ObjectNode aModel(String members) {
        return json("{'@context': 'https://www.w3.org/2022/wot/td/v1.1', '@type': 'tm:ThingModel'}")
                .setAll(json("{" + members + "}"));
    }

    static String extending(String href) {
        return "'links': [{'rel': 'tm:extends', 'href': '" + href + "'}]";
    }

    static void assertRefused(ThrowingCallable call, Refusal.Reason reason, String... message) {
        assertThatThrownBy(call)
                .hasMessageContainingAll(message)
                .isInstanceOfSatisfying(
                        Refusal.class, refusal -> assertThat(refusal.reason()).isEqualTo(reason));
    }

    void put(String address, String members) {
        models.put(address, new Model(address, aModel(members)));
    }

    Model get(String address) {
        return find(address, "").orElseThrow();
    }

    @Override
    public Optional<Model> find(String reference, String from) {
        return Optional.ofNullable(models.get(References.resolve(from, reference)));
    }
}
