package dev.wotdir.cli;

import dev.wotdir.CannotStart;
import dev.wotdir.Refusal;
import jakarta.ws.rs.WebApplicationException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.keycloak.admin.client.CreatedResponseUtil;
import org.keycloak.admin.client.resource.GroupResource;
import org.keycloak.admin.client.resource.RealmResource;
import org.keycloak.admin.client.resource.UserResource;
import org.keycloak.representations.idm.GroupRepresentation;
import org.keycloak.representations.idm.ProtocolMapperRepresentation;
import org.keycloak.representations.idm.UserRepresentation;
import org.keycloak.representations.userprofile.config.UPAttribute;
import org.keycloak.representations.userprofile.config.UPAttributePermissions;
import org.keycloak.representations.userprofile.config.UPConfig;

/**
 * Namespaces in a Keycloak realm. They are an attribute of groups and users, a device client's service account among
 * them. A token has those of its user and of all that user's groups.
 */
final class KeycloakGrants {
    private static final String ATTRIBUTE = "wotdir_namespaces";

    private final RealmResource realm;

    KeycloakGrants(RealmResource realm) {
        this.realm = realm;
    }

    /** Copies the attribute into a claim of the access token. */
    static ProtocolMapperRepresentation mapper(String claim) {
        ProtocolMapperRepresentation mapper = new ProtocolMapperRepresentation();
        mapper.setName("namespaces as " + claim);
        mapper.setProtocolMapper("oidc-usermodel-attribute-mapper");
        mapper.setConfig(Map.of(
                "user.attribute", ATTRIBUTE,
                "claim.name", claim.replace(".", "\\."), // a plain dot would nest the claim
                "jsonType.label", "String",
                "multivalued", "true",
                "aggregate.attrs", "true",
                "access.token.claim", "true"));
        return mapper;
    }

    /** Lets only admins edit the attribute. Undeclared, a realm either drops it or may let users grant themselves. */
    void defineAttribute() {
        UPConfig profile = realm.users().userProfile().getConfiguration();
        if (profile.getAttribute(ATTRIBUTE) == null) {
            UPAttribute attribute =
                    new UPAttribute(ATTRIBUTE, new UPAttributePermissions(Set.of("admin"), Set.of("admin")));
            attribute.setDisplayName("Namespaces in the Thing directory");
            attribute.setMultivalued(true);
            profile.addOrReplaceAttribute(attribute);
            realm.users().userProfile().update(profile);
        }
    }

    /** {@code name} may be a path such as {@code acme/staff}. A top-level group is created if it is absent. */
    void giveToGroup(String name, List<String> grants) {
        GroupResource group = realm.groups().group(groupId(name.replaceFirst("^/", "")));
        GroupRepresentation changed = group.toRepresentation();
        changed.setAttributes(with(changed.getAttributes(), grants));
        group.update(changed);
    }

    private String groupId(String path) {
        try {
            return realm.getGroupByPath(path).getId();
        } catch (WebApplicationException absent) {
            if (absent.getResponse().getStatus() != 404) {
                throw absent;
            }
            if (path.contains("/")) {
                throw new CannotStart(
                        "The realm has no group " + Refusal.quote(path) + "; create it in Keycloak first.", absent);
            }
            GroupRepresentation created = new GroupRepresentation();
            created.setName(path);
            return CreatedResponseUtil.getCreatedId(realm.groups().add(created));
        }
    }

    void giveToPerson(String username, List<String> grants) {
        UserRepresentation person = realm.users().searchByUsername(username, true).stream()
                .findFirst()
                .orElseThrow(() -> new CannotStart(
                        "The realm has no user " + Refusal.quote(username) + "; create it in Keycloak first."));
        giveToUser(person.getId(), grants);
    }

    void giveToClient(String clientId, List<String> grants) {
        String id = realm.clients().findByClientId(clientId).get(0).getId();
        giveToUser(realm.clients().get(id).getServiceAccountUser().getId(), grants);
    }

    private void giveToUser(String id, List<String> grants) {
        UserResource user = realm.users().get(id);
        UserRepresentation changed = user.toRepresentation();
        changed.setAttributes(with(changed.getAttributes(), grants));
        user.update(changed);
    }

    private static Map<String, List<String>> with(@Nullable Map<String, List<String>> attributes, List<String> grants) {
        Map<String, List<String>> all = new HashMap<>(attributes == null ? Map.of() : attributes);
        all.compute(ATTRIBUTE, (name, earlier) -> grants.isEmpty() ? null : grants);
        return all;
    }
}
