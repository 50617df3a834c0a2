package dev.wotdir.api.graphql;

import dev.wotdir.api.graphql.engine.Operation;
import dev.wotdir.api.graphql.model.ThingType;
import dev.wotdir.search.listing.Listings;
import dev.wotdir.thing.Thing;
import dev.wotdir.thing.page.Cluster;
import dev.wotdir.thing.page.Condition;
import io.smallrye.mutiny.Uni;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.Name;

@Name("Cluster")
@Description("The Things in one square of a map")
public record ClusterType(
        @Description("How many they are") int count,
        @Description("The mean of their latitudes") double latitude,
        @Description("The mean of their longitudes") double longitude,

        @Description("The smallest box around them, as the filter bbox takes it")
        String bbox,

        @Description("The Thing, if it is the only one") Optional<ThingType> thing) {
    static Uni<List<ClusterType>> of(Listings.Clusters found, boolean withThings, Operation operation) {
        Uni<List<Thing>> singles =
                withThings ? operation.load(found.singles()) : Uni.createFrom().item(List.of());
        return singles.map(things -> {
            Map<Long, Thing> byKey = things.stream().collect(Collectors.toMap(Thing::key, Function.identity()));
            return found.clusters().stream()
                    .map(cluster -> of(
                            cluster,
                            Optional.ofNullable(byKey.get(cluster.firstKey())).map(operation::typeOf)))
                    .toList();
        });
    }

    private static ClusterType of(Cluster cluster, Optional<ThingType> thing) {
        Condition.InBox box = cluster.bounds();
        return new ClusterType(
                Math.toIntExact(cluster.count()),
                cluster.centre().latitude(),
                cluster.centre().longitude(),
                box.west() + "," + box.south() + "," + box.east() + "," + box.north(),
                thing);
    }
}
