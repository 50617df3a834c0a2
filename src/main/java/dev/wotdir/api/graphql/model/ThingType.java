package dev.wotdir.api.graphql.model;

import dev.wotdir.td.Position;
import dev.wotdir.td.SearchTerms;
import dev.wotdir.td.openapi.OpenApiView;
import dev.wotdir.thing.Thing;
import jakarta.json.JsonValue;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.Id;
import org.eclipse.microprofile.graphql.Name;
import org.eclipse.microprofile.graphql.NonNull;

@Name("Thing")
@Description("A registered Thing")
public class ThingType extends Titled {
    final Thing thing;
    final LongConsumer charge;

    /** {@code charge} is told how much memory a field is about to use, and may throw. */
    public ThingType(Thing thing, LongConsumer charge) {
        super(Element.of(thing, charge));
        this.charge = charge;
        this.thing = thing;
    }

    /** Static, so that it is no field of the schema. */
    public static Thing thingOf(ThingType type) {
        return type.thing;
    }

    @Id
    @Description("Its identity")
    public String getId() {
        return thing.id().value();
    }

    @Description("The revision of its last change, which ifRevision takes")
    public String getRevision() {
        return Long.toString(thing.revision());
    }

    @Description("The namespace that it is in")
    public String getNamespace() {
        return thing.namespace().value();
    }

    @Description("What the directory keeps about it")
    public RegistrationType getRegistration() {
        return new RegistrationType(thing, element);
    }

    @Description("The whole TD, as the REST API serves it")
    public JsonValue getTd() {
        charge.accept(thing.text().utf8().length);
        return new JsonText(thing.utf8());
    }

    @Description("OpenAPI 3.1 for its HTTP forms")
    public JsonValue getOpenApi() {
        charge.accept(OpenApiView.TREES * thing.text().treeSize());
        return JsonText.of(OpenApiView.of(thing.json()));
    }

    @Description("Where it is, if the TD says")
    public Optional<PositionType> getPosition() {
        return Position.of(element.json()).map(at -> new PositionType(at.latitude(), at.longitude()));
    }

    @Description("The schemes of its forms' resolved hrefs, as the filter protocol takes them")
    public List<@NonNull String> getProtocols() {
        return List.copyOf(SearchTerms.protocols(element.json()));
    }

    @Description("The JSON-LD context")
    public Optional<JsonValue> getContext() {
        return element.value("@context");
    }

    @Description("What relative references are resolved against")
    public Optional<String> getBase() {
        return element.text("base");
    }

    @Description("Whom to contact about it")
    public Optional<String> getSupport() {
        return element.text("support");
    }

    @Description("When the TD says that it was created")
    public Optional<String> getCreated() {
        return element.text("created");
    }

    @Description("When the TD says that it was modified")
    public Optional<String> getModified() {
        return element.text("modified");
    }

    @Description("Its version")
    public Optional<VersionType> getVersion() {
        return element.one("version", VersionType::new);
    }

    @Description("The WoT profiles that it follows")
    public List<@NonNull String> getProfile() {
        return element.texts("profile");
    }

    @Description("The names of the security schemes in force")
    public List<@NonNull String> getSecurity() {
        return element.texts("security");
    }

    @Description("The security schemes that it defines")
    public List<@NonNull SecuritySchemeType> getSecurityDefinitions() {
        return element.named("securityDefinitions", Optional.empty(), SecuritySchemeType::new);
    }

    @Description("The data schemas that its responses refer to")
    public List<@NonNull DataSchemaType> getSchemaDefinitions() {
        return element.named("schemaDefinitions", Optional.empty(), DataSchemaType::new);
    }

    @Description("The variables in the URI templates of all its forms")
    public List<@NonNull DataSchemaType> getUriVariables() {
        return element.named("uriVariables", Optional.empty(), DataSchemaType::new);
    }

    @Description("Operations on the whole Thing")
    public List<@NonNull FormType> getForms() {
        return element.listed("forms", FormType::new);
    }
}
