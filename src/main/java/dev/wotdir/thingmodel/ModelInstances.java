package dev.wotdir.thingmodel;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import dev.wotdir.access.Caller;
import dev.wotdir.access.Scope;
import dev.wotdir.directory.DocumentParser;
import dev.wotdir.directory.Registrar;
import dev.wotdir.json.Json;
import dev.wotdir.td.model.Instantiation;
import dev.wotdir.thing.Thing;
import dev.wotdir.uri.Percent;
import dev.wotdir.uri.References;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.function.UnaryOperator;

/** Registers Things that are made from stored models. */
@Singleton
public class ModelInstances {
    private final ModelFinder finder;
    private final Registrar registrar;
    private final DocumentParser parser;

    ModelInstances(ModelFinder finder, Registrar registrar, DocumentParser parser) {
        this.finder = finder;
        this.registrar = registrar;
        this.parser = parser;
    }

    /**
     * Registers the Thing and one more for each submodel, all or none.
     *
     * @param request an object with {@code placeholders}, and {@code td} as a merge patch for the result
     * @param base the directory's base URL, for the links to its models
     */
    public Uni<List<Thing>> create(Caller caller, String name, String request, String base) {
        caller.require(Scope.WRITE);
        UnaryOperator<String> href = address ->
                References.scheme(address).isPresent() ? address : base + "models/" + Percent.encode(address);
        Uni<List<String>> tds = finder.with(caller, lookup -> {
            lookup.charge(request);
            ObjectNode wanted = parser.parse(request);
            var instances = Instantiation.of(
                    lookup.named(name), member(wanted, "placeholders"), member(wanted, "td"), lookup, href);
            return instances.stream().map(Json::text).toList();
        });
        return tds.chain(texts -> registrar.createAll(caller, texts));
    }

    private static ObjectNode member(ObjectNode request, String name) {
        if (request.hasNonNull(name) && !request.path(name).isObject()) {
            throw Refusal.invalidField(name, "must be an object");
        }
        return request.get(name) instanceof ObjectNode object ? object : Json.object();
    }
}
