package dev.wotdir.td.check;

import dev.wotdir.Mistake;
import dev.wotdir.td.Part;
import java.util.Set;
import java.util.stream.Stream;

/** A property's {@code readOnly} or {@code writeOnly} contradicts the other, or what its forms offer. */
final class ReadWriteOnly {
    private ReadWriteOnly() {}

    static Stream<Mistake> in(Subject subject) {
        return subject.places(Part.Kind.PROPERTY)
                .flatMap(property -> Stream.concat(
                        against(property, "readOnly", "writeOnly", Set.of("writeproperty")),
                        against(property, "writeOnly", "observable", Set.of("readproperty", "observeproperty"))));
    }

    private static Stream<Mistake> against(Place property, String flag, String opposite, Set<String> ruledOut) {
        if (!property.at(flag).value().booleanValue()) {
            return Stream.empty();
        }
        Stream<Place> flags =
                Stream.of(property.at(opposite)).filter(other -> other.value().booleanValue());
        Stream<Place> operations = property.at("forms")
                .oneOrMany()
                .flatMap(form -> form.at("op").oneOrMany())
                .filter(operation -> ruledOut.contains(operation.text()));
        return Stream.concat(flags, operations)
                .map(place -> place.mistake("is " + place.value().asText() + ", but the property is " + flag));
    }
}
