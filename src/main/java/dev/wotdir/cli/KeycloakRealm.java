package dev.wotdir.cli;

import dev.wotdir.CannotStart;
import dev.wotdir.Refusal;
import dev.wotdir.access.Scope;
import java.net.URI;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.keycloak.admin.client.CreatedResponseUtil;
import org.keycloak.admin.client.Keycloak;
import org.keycloak.admin.client.resource.ClientResource;
import org.keycloak.admin.client.resource.ClientScopeResource;
import org.keycloak.admin.client.resource.ClientsResource;
import org.keycloak.admin.client.resource.RealmResource;
import org.keycloak.representations.idm.ClientRepresentation;
import org.keycloak.representations.idm.ClientScopeRepresentation;
import org.keycloak.representations.idm.ProtocolMapperRepresentation;
import org.keycloak.representations.idm.RealmRepresentation;
import org.keycloak.representations.idm.RoleRepresentation;

/** What the directory needs in a Keycloak realm. Each step creates what is absent and keeps what is there. */
final class KeycloakRealm {
    private static final String PROTOCOL = "openid-connect";
    private static final String CONSOLE = "wotdir-console";

    private final RealmResource realm;

    KeycloakRealm(Keycloak keycloak, String name) {
        if (keycloak.realms().findAll().stream()
                .noneMatch(existing -> existing.getRealm().equals(name))) {
            RealmRepresentation created = new RealmRepresentation();
            created.setRealm(name);
            created.setEnabled(true);
            keycloak.realms().create(created);
            keycloak.tokenManager().grantToken(); // only a new token has the rights for the new realm
        }
        realm = keycloak.realm(name);
    }

    KeycloakGrants grants() {
        return new KeycloakGrants(realm);
    }

    /**
     * Creates a role and a client scope for each scope. Keycloak grants the scope only to users with that role. Each
     * scope brings the audience and the namespaces, so that no client can get one without them.
     */
    void defineScopes(String audience, String namespacesClaim) {
        for (Scope scope : Scope.values()) {
            if (realm.roles().list().stream().noneMatch(role -> role.getName().equals(scope.label()))) {
                String description = "Allows " + scope.label() + " in the Thing directory";
                realm.roles().create(new RoleRepresentation(scope.label(), description, false));
            }
            ClientScopeResource clientScope = realm.clientScopes().get(scopeId(scope));
            clientScope.getScopeMappings().realmLevel().add(List.of(role(scope)));
            addMapper(clientScope, audienceMapper(audience));
            addMapper(clientScope, KeycloakGrants.mapper(namespacesClaim));
        }
    }

    private static void addMapper(ClientScopeResource clientScope, ProtocolMapperRepresentation mapper) {
        if (clientScope.getProtocolMappers().getMappers().stream()
                .noneMatch(existing -> existing.getName().equals(mapper.getName()))) {
            mapper.setProtocol(PROTOCOL);
            CreatedResponseUtil.getCreatedId(clientScope.getProtocolMappers().createMapper(mapper));
        }
    }

    /** A public client that has to use PKCE. */
    void defineConsole(URI directory) {
        ClientResource client = client(CONSOLE, List.of(Scope.values()), created -> {
            created.setPublicClient(true);
            created.setStandardFlowEnabled(true);
            created.setAttributes(Map.of("pkce.code.challenge.method", "S256", "post.logout.redirect.uris", "+"));
            created.setWebOrigins(List.of("+"));
        });
        ClientRepresentation console = client.toRepresentation();
        String page = directory.toString().replaceFirst("/*$", "/ui/");
        // serve prints its address with 127.0.0.1, and people type localhost.
        Stream<String> pages = Stream.of(page, page.replaceFirst("(?<=://)localhost(?=[:/])", "127.0.0.1"));
        console.setRedirectUris(Stream.concat(console.getRedirectUris().stream(), pages)
                .distinct()
                .toList());
        client.update(console);
    }

    /** A client for the client-credentials grant. Returns its secret. */
    String defineService(String id, List<Scope> scopes) {
        realm.clients().findByClientId(id).forEach(existing -> {
            Set<Scope> held = Scope.labelled(existing.getDefaultClientScopes());
            if (!held.isEmpty() && Collections.disjoint(held, scopes)) {
                throw new CannotStart("The client " + Refusal.quote(id)
                        + " exists already, and devices and admins must not share one.");
            }
        });
        ClientResource client = client(id, scopes, created -> {
            created.setPublicClient(false);
            created.setStandardFlowEnabled(false);
            created.setServiceAccountsEnabled(true);
        });
        var user = realm.users().get(client.getServiceAccountUser().getId());
        user.roles().realmLevel().add(scopes.stream().map(this::role).toList());
        return client.getSecret().getValue();
    }

    private ClientResource client(String id, List<Scope> scopes, Consumer<ClientRepresentation> describe) {
        ClientsResource clients = realm.clients();
        Optional<String> existing = clients.findByClientId(id).stream()
                .map(ClientRepresentation::getId)
                .findFirst();
        ClientResource client = clients.get(existing.orElseGet(() -> {
            ClientRepresentation created = new ClientRepresentation();
            created.setClientId(id);
            created.setProtocol(PROTOCOL);
            created.setFullScopeAllowed(false);
            created.setDirectAccessGrantsEnabled(false);
            describe.accept(created);
            return CreatedResponseUtil.getCreatedId(clients.create(created));
        }));
        scopes.forEach(scope -> client.addDefaultClientScope(scopeId(scope)));
        return client;
    }

    private String scopeId(Scope scope) {
        return realm.clientScopes().findAll().stream()
                .filter(existing -> existing.getName().equals(scope.label()))
                .map(ClientScopeRepresentation::getId)
                .findFirst()
                .orElseGet(() -> {
                    ClientScopeRepresentation created = new ClientScopeRepresentation();
                    created.setName(scope.label());
                    created.setProtocol(PROTOCOL);
                    created.setAttributes(Map.of("include.in.token.scope", "true"));
                    return CreatedResponseUtil.getCreatedId(realm.clientScopes().create(created));
                });
    }

    private RoleRepresentation role(Scope scope) {
        return realm.roles().get(scope.label()).toRepresentation();
    }

    private static ProtocolMapperRepresentation audienceMapper(String audience) {
        ProtocolMapperRepresentation mapper = new ProtocolMapperRepresentation();
        mapper.setName("audience " + audience);
        mapper.setProtocolMapper("oidc-audience-mapper");
        mapper.setConfig(Map.of("included.custom.audience", audience, "access.token.claim", "true"));
        return mapper;
    }
}
