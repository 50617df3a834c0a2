package dev.wotdir.api.graphql.model;

import dev.wotdir.td.Registration;
import dev.wotdir.td.Timestamps;
import dev.wotdir.thing.Thing;
import jakarta.json.JsonValue;
import java.util.Optional;
import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.Name;

@Name("Registration")
@Description("What the directory keeps about a Thing. Times are UTC with three decimals.")
public class RegistrationType {
    private final Thing thing;
    private final Element element;

    RegistrationType(Thing thing, Element element) {
        this.thing = thing;
        this.element = element;
    }

    @Description("When it was registered")
    public String getCreated() {
        return Timestamps.format(thing.registration().created());
    }

    @Description("When it was last changed or renewed")
    public String getModified() {
        return Timestamps.format(thing.registration().modified());
    }

    @Description("When it will be gone, unless it is renewed")
    public Optional<String> getExpires() {
        return thing.registration().expires().map(Timestamps::format);
    }

    @Description("The seconds that each write keeps it for")
    public Optional<JsonValue> getTtl() {
        return Optional.ofNullable(element.json().path(Registration.MEMBER).get("ttl"))
                .map(JsonText::of);
    }
}
