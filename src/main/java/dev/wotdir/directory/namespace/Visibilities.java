package dev.wotdir.directory.namespace;

import dev.wotdir.access.Caller;
import dev.wotdir.access.Scope;
import dev.wotdir.thing.NamespaceName;
import dev.wotdir.thing.Visibility;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Optional;

/** Finds what a caller's read may see. Every read of Things, on every front end, starts here. */
@Singleton
public class Visibilities {
    private final NamespaceStore store;

    public Visibilities(NamespaceStore store) {
        this.store = store;
    }

    /** Checks the scope and the grant before it looks for a named namespace, so no error shows which others exist. */
    public Uni<Visibility> of(Caller caller) {
        caller.require(Scope.READ);
        Visibility visibility = caller.grants().visibility();
        return requireNamedExists(caller).replaceWith(visibility);
    }

    /** Refuses a request that names an unknown namespace. The caller's grant for it must have been checked. */
    public Uni<Void> requireNamedExists(Caller caller) {
        Optional<NamespaceName> named = caller.grants().named();
        if (named.isEmpty() || named.get().equals(NamespaceName.DEFAULT)) {
            return Uni.createFrom().voidItem();
        }
        return store.exists(named.get())
                .chain(exists -> exists
                        ? Uni.createFrom().voidItem()
                        : Uni.createFrom().failure(named.get().unknown()));
    }
}
