package dev.wotdir.api.graphql.model;

import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.List;
import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.NonNull;

/** What has a title as well as a description. */
@RegisterForReflection
public abstract class Titled extends Described {
    Titled(Element element) {
        super(element);
    }

    @Description("The title in other languages")
    public List<@NonNull Translation> getTitles() {
        return Translation.all(element.json().path("titles"));
    }
}
