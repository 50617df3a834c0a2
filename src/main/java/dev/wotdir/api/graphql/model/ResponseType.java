package dev.wotdir.api.graphql.model;

import java.util.Optional;
import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.Name;

@Name("Response")
@Description("A response to a form")
public class ResponseType {
    private final Element element;

    ResponseType(Element element) {
        this.element = element;
    }

    @Description("Its media type")
    public Optional<String> getContentType() {
        return element.text("contentType");
    }

    @Description("Whether an additional response reports success")
    public Optional<Boolean> getSuccess() {
        return element.flag("success");
    }

    @Description("The name of its schema among the Thing's schemaDefinitions")
    public Optional<String> getSchema() {
        return element.text("schema");
    }
}
