package dev.wotdir.api.graphql.model;

import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.NonNull;

/** What actions and events have in common. */
@RegisterForReflection
public abstract class Affordance extends Titled {
    Affordance(Element element) {
        super(element);
    }

    @Description("Its name within the Thing")
    public String getName() {
        return element.name().orElseThrow();
    }

    @Description("The ways to use it")
    public List<@NonNull FormType> getForms() {
        return element.listed("forms", FormType::new);
    }

    @Description("The variables in its forms' URI templates")
    public List<@NonNull DataSchemaType> getUriVariables() {
        return element.named("uriVariables", Optional.empty(), DataSchemaType::new);
    }
}
