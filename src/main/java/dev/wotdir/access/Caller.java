package dev.wotdir.access;

import dev.wotdir.Refusal;
import dev.wotdir.Refusal.Reason;
import dev.wotdir.memory.Share;
import dev.wotdir.thing.NamespaceName;
import dev.wotdir.thing.Thing;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;

/** Who sent a request, and what they may do. Every service method first checks the scope that it needs. */
public sealed interface Caller {
    /** An admin: any caller while authentication is off, and the directory itself in background work. */
    static Caller anyone() {
        return new Anonymous(Set.of(Scope.ADMIN), Grants.ALL);
    }

    /** The server, as it registers the example Things of {@code --demo}. The audit log is for what others do. */
    record DemoLoader() implements Caller {
        @Override
        public Set<Scope> scopes() {
            return Set.of(Scope.ADMIN);
        }

        @Override
        public Grants grants() {
            return Grants.ALL;
        }

        @Override
        public Caller naming(NamespaceName namespace) {
            return anyone().naming(namespace);
        }

        @Override
        public void require(Scope scope) {}

        @Override
        public boolean isAudited() {
            return false;
        }
    }

    /** Someone without a token. */
    record Anonymous(Set<Scope> scopes, Grants grants) implements Caller {
        @Override
        public Caller naming(NamespaceName namespace) {
            return new Anonymous(scopes, grants.naming(namespace));
        }

        @Override
        public void require(Scope scope) {
            if (!allows(scope)) {
                throw new Refusal(
                        Reason.UNAUTHENTICATED, "This needs a bearer token with the scope " + scope.label() + ".");
            }
        }
    }

    /** Someone whose token is invalid. Even public reads are refused, so that they notice the bad token. */
    record Rejected(String why) implements Caller {
        @Override
        public Set<Scope> scopes() {
            return Set.of();
        }

        @Override
        public Grants grants() {
            return Grants.NONE;
        }

        @Override
        public Caller naming(NamespaceName namespace) {
            return this;
        }

        @Override
        public void require(Scope scope) {
            throw new Refusal(Reason.INVALID_TOKEN, why);
        }
    }

    record Known(String name, Set<Scope> scopes, Grants grants, Instant until) implements Caller {
        @Override
        public Caller naming(NamespaceName namespace) {
            return new Known(name, scopes, grants.naming(namespace), until);
        }

        @Override
        public Optional<String> subject() {
            return Optional.of(name);
        }

        @Override
        public Optional<Duration> timeLeft() {
            return Optional.of(Duration.between(Instant.now(), until));
        }

        @Override
        public void require(Scope scope) {
            if (!Instant.now().isBefore(until)) {
                throw expired();
            }
            if (!scope.isIn(scopes)) {
                throw new Refusal(Reason.INSUFFICIENT_SCOPE, "The token lacks the scope " + scope.label() + ".");
            }
            if (!grants.allowsAny(scope)) {
                throw new Refusal(
                        Reason.FORBIDDEN,
                        "The token grants no namespace for " + scope.label()
                                + ". Its claim of namespaces must be an array, and each entry " + Grants.FORM + ".");
            }
        }
    }

    Set<Scope> scopes();

    Grants grants();

    /** The same caller with a request that names a namespace, which narrows a read and places a write. */
    Caller naming(NamespaceName namespace);

    /** The same for a name that a request may have. Throws a {@link Refusal} if it is malformed. */
    default Caller naming(Optional<String> namespace) {
        return namespace.isPresent() ? naming(NamespaceName.parse(namespace.get())) : this;
    }

    /** Throws a {@link Refusal} unless the caller has a scope, and a namespace to use it in. */
    void require(Scope scope);

    default boolean allows(Scope scope) {
        return scope.isIn(scopes()) && grants().allowsAny(scope);
    }

    default Optional<String> subject() {
        return Optional.empty();
    }

    default boolean isAudited() {
        return true;
    }

    /** The part of the memory budget that its requests use. */
    default Share share() {
        return subject().isPresent() || allows(Scope.ADMIN) ? Share.TRUSTED : Share.ANONYMOUS;
    }

    /** The time until the token expires. */
    default Optional<Duration> timeLeft() {
        return Optional.empty();
    }

    /** Only admins pass if there is no owner. */
    default boolean isOwnerOrAdmin(Optional<String> owner) {
        return allows(Scope.ADMIN) || (owner.isPresent() && owner.equals(subject()));
    }

    /** Whether a write to this Thing would be allowed. */
    default boolean mayChange(Thing thing) {
        return allows(Scope.WRITE) && grants().mayWrite(thing.namespace()) && isOwnerOrAdmin(thing.owner());
    }

    /** Throws a {@link Refusal} unless the caller is the owner or an admin. */
    default void requireOwner(Optional<String> owner, String what) {
        if (!isOwnerOrAdmin(owner)) {
            throw new Refusal(
                    Reason.FORBIDDEN,
                    "This " + what + " belongs to someone else; only its owner or an admin may do that.");
        }
    }

    static Refusal expired() {
        return new Refusal(Reason.INVALID_TOKEN, "The token has expired.");
    }
}
