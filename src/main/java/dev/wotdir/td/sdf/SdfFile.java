package dev.wotdir.td.sdf;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Pointers;
import dev.wotdir.td.DocumentKind;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** An SDF document, and the name of the model that is made of it. */
public record SdfFile(String name, ObjectNode json) {
    private static final int MAX_NAMES = 5000;

    /** As in the schema, which a file has not passed yet when an import orders it. */
    private static final int MAX_NAMESPACE_LENGTH = 500;

    /** Finds the documents that others refer to. */
    public interface Source {
        /** Those that have a top-level definition with this global name. */
        List<SdfFile> defining(String globalName);
    }

    /** The URI of the namespace that it contributes to. */
    Optional<String> namespace() {
        return namespace(json.path("defaultNamespace").asText());
    }

    Optional<String> namespace(String prefix) {
        return Optional.ofNullable(json.path("namespace").path(prefix).textValue());
    }

    /** The global names of its first top-level definitions. It has none without a default namespace. */
    public List<String> globalNames() {
        return DocumentKind.SDF_GROUPS.stream()
                .flatMap(group -> json.path(group).propertyStream().map(member -> Pointers.to(group, member.getKey())))
                .limit(MAX_NAMES)
                .flatMap(
                        pointer -> namespace()
                                .filter(uri -> uri.length() <= MAX_NAMESPACE_LENGTH)
                                .map(uri -> globalName(uri, pointer))
                                .stream())
                .toList();
    }

    /** The global names of the top-level definitions of other files that its {@code sdfRef}s point into. */
    public Stream<String> globalNamesUsed() {
        return json.findValuesAsText(SdfResolver.REF).stream()
                .distinct()
                .limit(MAX_NAMES)
                .flatMap(reference -> namespace(reference.split(":#", 2)[0])
                        .flatMap(uri -> Pointers.inFragment(reference).flatMap(pointer -> elsewhere(uri, pointer)))
                        .stream());
    }

    /** The global name of the top-level definition that a pointer leads into, unless this file has it. */
    Optional<String> elsewhere(String namespace, JsonPointer pointer) {
        JsonPointer top = Pointers.to(Pointers.names(pointer).stream().limit(2).toArray(String[]::new));
        boolean own =
                namespace().equals(Optional.of(namespace)) && !json.at(top).isMissingNode();
        return own ? Optional.empty() : Optional.of(globalName(namespace, top));
    }

    /** A namespace should have no {@code #} at its end, but some do. */
    static String globalName(String namespace, JsonPointer pointer) {
        return namespace.replaceFirst("#$", "") + "#" + pointer;
    }
}
