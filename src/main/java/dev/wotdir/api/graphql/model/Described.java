package dev.wotdir.api.graphql.model;

import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.List;
import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.NonNull;

/** What a Thing, an affordance, a data schema and a security scheme have in common. */
@RegisterForReflection
public abstract class Described {
    final Element element;

    Described(Element element) {
        this.element = element;
    }

    @Description("The semantic types, from @type, as they are written")
    public List<@NonNull String> getTypes() {
        return element.texts("@type");
    }

    @Description("The description in other languages")
    public List<@NonNull Translation> getDescriptions() {
        return Translation.all(element.json().path("descriptions"));
    }
}
