package dev.wotdir.api.graphql.model;

import dev.wotdir.json.Json;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.Name;
import org.eclipse.microprofile.graphql.NonNull;

@Name("Form")
@Description("How to carry out an operation, with the defaults filled in")
public class FormType {
    private final Element element;

    FormType(Element element) {
        this.element = element;
    }

    @Description("The target, resolved against the Thing's base; it may be a URI template")
    public String getHref() {
        return element.resolve(element.json().path("href").asText());
    }

    @Description("The operations that it serves")
    public List<@NonNull String> getOp() {
        return element.texts("op");
    }

    @Description("The media type of what is sent and received")
    public String getContentType() {
        return element.json().path("contentType").asText();
    }

    @Description("A coding such as gzip")
    public Optional<String> getContentCoding() {
        return element.text("contentCoding");
    }

    @Description("A mechanism such as sse or longpoll")
    public Optional<String> getSubprotocol() {
        return element.text("subprotocol");
    }

    @Description("The OAuth 2 scopes that it needs")
    public List<@NonNull String> getScopes() {
        return element.texts("scopes");
    }

    @Description("The usual response, if it differs from the request")
    public Optional<ResponseType> getResponse() {
        return element.one("response", ResponseType::new);
    }

    @Description("Other responses, such as errors")
    public List<@NonNull ResponseType> getAdditionalResponses() {
        return element.listed("additionalResponses", ResponseType::new);
    }

    @Description("The names of the security schemes in force: its own, or else the Thing's")
    public List<@NonNull String> getSecurity() {
        return Json.strings((element.json().has("security") ? element.json() : element.td()).path("security"));
    }
}
