package dev.wotdir.api.graphql.model;

import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.Name;
import org.eclipse.microprofile.graphql.NonNull;

@Name("Property")
@Description("A state of a Thing")
public class PropertyType extends SchemaTerms {
    PropertyType(Element element) {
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

    @Description("Whether its changes can be watched")
    public boolean getObservable() {
        return element.flag("observable").orElse(false);
    }
}
