package dev.wotdir.thingmodel;

import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.access.Caller;
import dev.wotdir.access.Scope;
import dev.wotdir.directory.DocumentParser;
import dev.wotdir.directory.Registrar;
import dev.wotdir.json.Json;
import dev.wotdir.td.model.InstanceRequest;
import dev.wotdir.td.model.Instantiation;
import dev.wotdir.thing.Thing;
import dev.wotdir.uri.Percent;
import dev.wotdir.uri.References;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Registers Things that are made from stored models. */
@Singleton
public class ModelInstances {
    /**
     * What an instantiation has registered.
     *
     * @param things the main Thing first
     * @param warnings what the models say in a way that has no effect
     */
    public record Made(List<Thing> things, List<Mistake> warnings) {}

    /** The instances without their trees, which are not charged once they have left the query's thread. */
    private record Draft(String id, String td, Instantiation.Origin origin) {}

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
     * @param request the text of an {@link InstanceRequest}
     * @param base the directory's base URL, for the links to its models
     */
    public Uni<Made> create(Caller caller, String name, OptionalLong version, String request, String base) {
        caller.require(Scope.WRITE);
        UnaryOperator<String> href = address ->
                References.scheme(address).isPresent() ? address : base + "models/" + Percent.encode(address);
        Function<Set<String>, Uni<List<Draft>>> drafts = takenIds -> finder.with(caller, lookup -> {
            lookup.charge(request);
            InstanceRequest wanted = InstanceRequest.of(parser.parse(request));
            return Instantiation.of(lookup.named(name, version), wanted, lookup, href, takenIds).stream()
                    .map(made -> new Draft(made.td().path("id").asText(), Json.text(made.td()), made.origin()))
                    .toList();
        });
        return register(caller, drafts, Set.of());
    }

    /** Only the write can tell whether a model's own id is free, so a Thing that finds it taken is made again. */
    private Uni<Made> register(Caller caller, Function<Set<String>, Uni<List<Draft>>> drafts, Set<String> takenIds) {
        return drafts.apply(takenIds)
                .chain(all -> registrar
                        .createAll(caller, all.stream().map(Draft::td).toList())
                        .map(things -> new Made(things, warnings(all)))
                        .onFailure(Refusal.class)
                        .recoverWithUni(refusal -> {
                            if (refusal.index().isEmpty() || !Refusal.isPermanent(refusal)) {
                                return Uni.createFrom().failure(refusal.withoutIndex());
                            }
                            Draft refused = all.get(refusal.index().getAsInt());
                            // The id of a part may be made of its whole's.
                            Optional<String> modelsId = all.stream()
                                    .filter(draft -> draft.origin().hasModelsId()
                                            && (refused.id() + "/").startsWith(draft.id() + "/"))
                                    .map(Draft::id)
                                    .max(Comparator.comparingInt(String::length));
                            if (refusal.reason() != Refusal.Reason.CONFLICT || modelsId.isEmpty()) {
                                return Uni.createFrom().failure(refused.origin().inRequest(refusal.withoutIndex()));
                            }
                            Set<String> taken = new HashSet<>(takenIds);
                            taken.add(modelsId.get());
                            return register(caller, drafts, taken);
                        }));
    }

    private static List<Mistake> warnings(List<Draft> all) {
        return all.stream()
                .map(Draft::origin)
                .flatMap(origin -> origin.warnings().stream().map(origin::inRequest))
                .limit(Mistake.MAX_REPORTED)
                .map(Mistake::shortened)
                .toList();
    }
}
