package dev.wotdir.td.model;

import static dev.wotdir.testing.Samples.aModel;
import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** Models for tests, written as the members that a minimal model lacks. */
final class Shelf implements ModelSource {
    private final ModelShelf stored = new ModelShelf();
    private final Map<String, Model> remote = new HashMap<>();

    static String extending(String href) {
        return "'links': [{'rel': 'tm:extends', 'href': '" + href + "'}]";
    }

    static void assertRefused(ThrowingCallable call, Refusal.Reason reason, String... message) {
        assertThatThrownBy(call)
                .hasMessageContainingAll(message)
                .isInstanceOfSatisfying(
                        Refusal.class, refusal -> assertThat(refusal.reason()).isEqualTo(reason));
    }

    /** A URL stands for a model that another server has. */
    void put(String address, String members) {
        if (address.startsWith("http")) {
            remote.put(address, Model.fetched(address, aModel(members)));
        } else {
            stored.add(Model.stored(address, Optional.empty(), aModel(members)));
        }
    }

    void put(String name, String url, String members) {
        stored.add(Model.stored(name, Optional.of(url), aModel(members)));
    }

    Model get(String address) {
        return stored(address).or(() -> fetch(address)).orElseThrow();
    }

    ObjectNode resolve(String address) {
        return resolve(get(address));
    }

    List<ObjectNode> instantiate(String address, String request) {
        return Instantiation.of(
                        get(address), InstanceRequest.of(json(request)), this, name -> "/models/" + name, Set.of())
                .stream()
                .map(Instantiation.Instance::td)
                .toList();
    }

    @Override
    public Optional<Model> stored(String address) {
        return stored.stored(address);
    }

    @Override
    public List<String> namesEndingIn(String segment) {
        return stored.namesEndingIn(segment);
    }

    @Override
    public Optional<Model> fetch(String url) {
        return Optional.ofNullable(remote.get(url));
    }
}
