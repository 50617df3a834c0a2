package dev.wotdir.thingmodel;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.directory.Caller;
import dev.wotdir.directory.Documents;
import dev.wotdir.directory.Registrar;
import dev.wotdir.directory.Scope;
import dev.wotdir.store.Thing;
import dev.wotdir.td.Json;
import dev.wotdir.td.Percent;
import dev.wotdir.td.References;
import dev.wotdir.td.model.Instantiation;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.function.UnaryOperator;

/** Registers Things that are made from stored models. */
@Singleton
public class Instances {
    private final Library library;
    private final Registrar registrar;
    private final Documents documents;

    Instances(Library library, Registrar registrar, Documents documents) {
        this.library = library;
        this.registrar = registrar;
        this.documents = documents;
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
        return library.with(caller, shelf -> {
                    shelf.charge(request);
                    ObjectNode wanted = documents.parse(request);
                    return Instantiation.of(
                                    shelf.named(name),
                                    member(wanted, "placeholders"),
                                    member(wanted, "td"),
                                    shelf,
                                    href)
                            .stream()
                            .map(instance -> Json.text(instance.td()))
                            .toList();
                })
                .chain(tds -> registrar.createAll(caller, tds));
    }

    private static ObjectNode member(ObjectNode request, String name) {
        if (request.hasNonNull(name) && !request.path(name).isObject()) {
            throw Refusal.invalid(List.of(new Mistake(name, "must be an object")));
        }
        return request.get(name) instanceof ObjectNode object ? object : Json.object();
    }
}
