package dev.wotdir.api.graphql.model;

import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.Name;
import org.eclipse.microprofile.graphql.NonNull;

@Name("Link")
@Description("A link from a Thing to a resource")
public class LinkType {
    private final Element element;

    LinkType(Element element) {
        this.element = element;
    }

    @Description("The target, resolved against the Thing's base")
    public String getHref() {
        return element.resolve(element.json().path("href").asText());
    }

    @Description("The relation")
    public Optional<String> getRel() {
        return element.text("rel");
    }

    @Description("The media type of the target")
    public Optional<String> getType() {
        return element.text("type");
    }

    @Description("What the link starts from, if not the Thing")
    public Optional<String> getAnchor() {
        return element.text("anchor").map(element::resolve);
    }

    @Description("The sizes of an icon")
    public Optional<String> getSizes() {
        return element.text("sizes");
    }

    @Description("The languages of the target")
    public List<@NonNull String> getHreflang() {
        return element.texts("hreflang");
    }
}
