package dev.wotdir.td.check;

import static dev.wotdir.Refusal.quote;

import dev.wotdir.Mistake;
import dev.wotdir.td.Part;
import dev.wotdir.td.References;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A form has terms of one protocol binding, recognised by their usual prefix, but the URI scheme of another. */
final class ForeignBindingTerm {
    private record Binding(String protocol, Set<String> prefixes, Pattern schemes) {
        boolean isMisused(String term, String scheme) {
            return prefixes.stream().anyMatch(term::startsWith)
                    && !schemes.matcher(scheme).lookingAt();
        }
    }

    /** A WebSocket opens with an HTTP request, and can carry MQTT. Schemes match by their start, as in coaps+tcp. */
    private static final List<Binding> BINDINGS = List.of(
            new Binding("HTTP", Set.of("htv:"), Pattern.compile("http|ws")),
            new Binding("CoAP", Set.of("cov:"), Pattern.compile("coap")),
            new Binding("MQTT", Set.of("mqv:"), Pattern.compile("mqtt|ws")),
            new Binding("Modbus", Set.of("modv:", "modbus:"), Pattern.compile("modbus")));

    private ForeignBindingTerm() {}

    static Stream<Mistake> in(Subject subject) {
        Optional<String> ofBase = References.scheme(subject.base());
        return subject.places(Part.Kind.FORM).flatMap(form -> {
            String href = form.at("href").text();
            return References.scheme(href).or(() -> ofBase.filter(scheme -> subject.isSettled(href))).stream()
                    .flatMap(scheme -> form.members().flatMap(term -> in(term, scheme)));
        });
    }

    private static Stream<Mistake> in(Place term, String scheme) {
        return BINDINGS.stream()
                .filter(binding -> binding.isMisused(term.name(), scheme))
                .map(binding -> term.mistake("belongs to the " + binding.protocol()
                        + " binding, but the form's scheme is " + quote(scheme)));
    }
}
