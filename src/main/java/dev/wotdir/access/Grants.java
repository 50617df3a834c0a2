package dev.wotdir.access;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.thing.NamespaceName;
import dev.wotdir.thing.Thing;
import dev.wotdir.thing.Visibility;
import java.util.Collection;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The namespaces that a caller may read and write, and the one that its request names. Every rule about who may do what
 * in which namespace is here. No answer of this class depends on which namespaces exist.
 *
 * @param readable names, or {@link Visibility#ANY}; so is {@code writable}
 */
public record Grants(Set<String> readable, Set<String> writable, Optional<NamespaceName> named) {
    public static final Grants ALL = toReadAndWrite(Visibility.ANY);
    public static final Grants DEFAULT = to(NamespaceName.DEFAULT);
    public static final Grants NONE = new Grants(Set.of(), Set.of(), Optional.empty());

    /** How grants are written, for error messages. */
    public static final String FORM = "a namespace's name, name:read or *";

    private static final String READ_ONLY = ":read";

    /** To read and write one namespace. */
    public static Grants to(NamespaceName namespace) {
        return toReadAndWrite(namespace.value());
    }

    private static Grants toReadAndWrite(String name) {
        return new Grants(Set.of(name), Set.of(name), Optional.empty());
    }

    /** Reads a JSON array of grants. Without one, the grant is {@code default}. Empty if it has any other shape. */
    public static Optional<Grants> parse(JsonNode claim) {
        if (claim.isMissingNode()) {
            return Optional.of(DEFAULT);
        }
        boolean texts = claim.isArray() && claim.valueStream().allMatch(JsonNode::isTextual);
        return texts ? parse(Json.strings(claim)) : Optional.empty();
    }

    /** Empty unless each entry has the {@link #FORM}. */
    public static Optional<Grants> parse(Collection<String> entries) {
        Set<String> readable = new HashSet<>();
        Set<String> writable = new HashSet<>();
        for (String entry : entries) {
            boolean readOnly = entry.endsWith(READ_ONLY);
            String name = readOnly ? entry.substring(0, entry.length() - READ_ONLY.length()) : entry;
            if (!name.equals(Visibility.ANY) && !NamespaceName.isValid(name)) {
                return Optional.empty();
            }
            readable.add(name);
            if (!readOnly) {
                writable.add(name);
            }
        }
        return Optional.of(new Grants(Set.copyOf(readable), Set.copyOf(writable), Optional.empty()));
    }

    /** What is left of these grants for a caller with these scopes. An admin has all namespaces. */
    public Grants forScopes(Set<Scope> scopes) {
        return scopes.contains(Scope.ADMIN)
                ? ALL
                : new Grants(
                        scopes.contains(Scope.READ) ? readable : Set.of(),
                        scopes.contains(Scope.WRITE) ? writable : Set.of(),
                        named);
    }

    /** These grants, and the reading that the others allow. */
    public Grants plusReading(Grants others) {
        return new Grants(union(readable, others.readable), writable, named);
    }

    private static Set<String> union(Set<String> some, Set<String> more) {
        return some.containsAll(more)
                ? some
                : Stream.concat(some.stream(), more.stream()).collect(Collectors.toUnmodifiableSet());
    }

    Grants naming(NamespaceName namespace) {
        return new Grants(readable, writable, Optional.of(namespace));
    }

    /** Whether there is any namespace to use a scope in. */
    boolean allowsAny(Scope scope) {
        return !(scope == Scope.READ ? readable : writable).isEmpty();
    }

    /** What a read sees: the named namespace, or else all that are readable. Refuses a name that is not granted. */
    public Visibility visibility() {
        if (named.isEmpty()) {
            return new Visibility(readable);
        }
        require(readable, named.get(), "read");
        return new Visibility(Set.of(named.get().value()));
    }

    /** Whether a Thing exists for a write. Writing does not include reading, so either grant is enough. */
    public boolean knowsOf(Thing thing) {
        return covers(readable, thing.namespace()) || covers(writable, thing.namespace());
    }

    /** Whether a Thing is in the named namespace, if one is named. */
    public boolean selects(Thing thing) {
        return named.isEmpty() || named.get().equals(thing.namespace());
    }

    public boolean mayWrite(NamespaceName namespace) {
        return covers(writable, namespace);
    }

    public void requireWritable(NamespaceName namespace) {
        require(writable, namespace, "write to");
    }

    /** Where a write puts a Thing that exists: in the named namespace, or else where it is. */
    public NamespaceName placeOf(Thing current) {
        return named.isPresent() ? placeOfNew() : current.namespace();
    }

    /** Where a new Thing goes: to the named namespace, else to the only writable one, else to {@code default}. */
    public NamespaceName placeOfNew() {
        if (named.isPresent()) {
            requireWritable(named.get());
            return named.get();
        }
        if (covers(writable, NamespaceName.DEFAULT)) {
            return NamespaceName.DEFAULT;
        }
        if (writable.size() == 1) {
            return NamespaceName.of(writable.iterator().next());
        }
        String some = writable.stream().sorted().limit(10).collect(Collectors.joining(", "));
        throw Refusal.invalid("A new Thing needs a namespace, since you may write to several: " + some
                + (writable.size() > 10 ? " and more" : "")
                + ". Name one with ?namespace= or the header Wotdir-Namespace.");
    }

    private static boolean covers(Set<String> names, NamespaceName namespace) {
        return names.contains(namespace.value()) || names.contains(Visibility.ANY);
    }

    private static void require(Set<String> names, NamespaceName namespace, String verb) {
        if (!covers(names, namespace)) {
            throw new Refusal(
                    Refusal.Reason.FORBIDDEN, "You have no grant to " + verb + " the namespace '" + namespace + "'.");
        }
    }
}
