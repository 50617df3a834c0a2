package dev.wotdir.api.graphql.model;

import java.util.Optional;
import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.Name;

@Name("Version")
@Description("The version of a Thing")
public class VersionType {
    private final Element element;

    VersionType(Element element) {
        this.element = element;
    }

    @Description("The version of this TD")
    public Optional<String> getInstance() {
        return element.text("instance");
    }

    @Description("The version of its Thing Model")
    public Optional<String> getModel() {
        return element.text("model");
    }
}
