package dev.wotdir.td.check;

import static dev.wotdir.Refusal.quote;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Mistake;
import dev.wotdir.td.Part;
import dev.wotdir.td.schema.Schema;
import dev.wotdir.uri.References;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Checks of forms. */
final class FormChecks {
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

    private static final Pattern MEDIA_TYPE =
            Pattern.compile("TOKEN/TOKEN(?:[ \\t]*+;[ \\t]*+(?:TOKEN=(?:TOKEN|\"(?:[^\"\\\\]++|\\\\.)*+\"))?+)*+"
                    .replace("TOKEN", "[\\w!#$%&'*+.^`|~-]++"));

    private static final Schema BINDING_TERMS = Schema.named("bindings");

    private FormChecks() {}

    /** A term of a protocol binding has a value that the binding does not allow. A mistake quotes that value. */
    static Stream<Mistake> binding(CheckedDocument subject) {
        return BINDING_TERMS.mistakesIn(subject.json()).stream()
                .filter(mistake -> subject.isSettled(mistake.description()));
    }

    /** A form has terms of one protocol binding, recognised by their usual prefix, but the URI scheme of another. */
    static Stream<Mistake> foreignBindingTerm(CheckedDocument subject) {
        Optional<String> ofBase = References.scheme(subject.base());
        return subject.places(Part.Kind.FORM).flatMap(form -> {
            String href = form.at("href").text();
            return References.scheme(href).or(() -> ofBase.filter(scheme -> subject.isSettled(href))).stream()
                    .flatMap(scheme -> form.members().flatMap(term -> foreignBindingTerm(term, scheme)));
        });
    }

    private static Stream<Mistake> foreignBindingTerm(Place term, String scheme) {
        return BINDINGS.stream()
                .filter(binding -> binding.isMisused(term.name(), scheme))
                .map(binding -> term.mistake("belongs to the " + binding.protocol()
                        + " binding, but the form's scheme is " + quote(scheme)));
    }

    /** A content type is not a media type by RFC 9110, section 8.3.1. */
    static Stream<Mistake> malformedContentType(CheckedDocument subject) {
        return subject.places(Part.Kind.FORM)
                .flatMap(form -> Stream.concat(
                        Stream.of(form, form.at("response")),
                        form.at("additionalResponses").oneOrMany()))
                .map(message -> message.at("contentType"))
                .filter(type -> type.isText() && subject.isSettled(type.text()))
                .filter(type -> !MEDIA_TYPE.matcher(type.text()).matches())
                .map(type ->
                        type.mistake("is " + quote(type.text()) + ", which is no media type such as application/json"));
    }

    /** A form has a relative target and no base. Once registered, it would resolve against the directory. */
    static Stream<Mistake> relativeHref(CheckedDocument subject) {
        if (subject.isModel() || References.scheme(subject.base()).isPresent()) {
            return Stream.empty();
        }
        return subject.places(Part.Kind.FORM)
                .map(form -> form.at("href"))
                .filter(href -> href.isText() && References.scheme(href.text()).isEmpty())
                .map(href -> href.mistake("is relative, and the TD has no absolute base to resolve it against"));
    }

    /** A form's template has a variable that neither its affordance, the Thing nor a security scheme declares. */
    static Stream<Mistake> undeclaredUriVariable(CheckedDocument subject) {
        if (subject.inherits()) {
            return Stream.empty();
        }
        Set<String> shared = SecurityChecks.declaredIn(subject);
        subject.json().path("uriVariables").fieldNames().forEachRemaining(shared::add);
        return subject.parts(Part.Kind.FORM).flatMap(form -> undeclaredUriVariable(form, subject, shared));
    }

    private static Stream<Mistake> undeclaredUriVariable(Part form, CheckedDocument subject, Set<String> shared) {
        JsonNode owner = form.parent().orElseThrow().json();
        if (subject.isModel() && owner.has("tm:ref")) {
            return Stream.empty();
        }
        Place href = Place.of(form).at("href");
        return subject.uriVariablesIn(href.text()).stream()
                .filter(variable -> !shared.contains(variable)
                        && !owner.path("uriVariables").has(variable))
                .map(variable ->
                        href.mistake("has the variable " + quote(variable) + ", which is not in uriVariables"));
    }
}
