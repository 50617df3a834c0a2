package dev.wotdir.api.graphql.model;

import java.util.Optional;
import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.Name;

@Name("DataSchema")
@Description("The shape of a value")
public class DataSchemaType extends SchemaTerms {
    DataSchemaType(Element element) {
        super(element);
    }

    @Description("Its name, if it is a member, a URI variable or a schema definition")
    public Optional<String> getName() {
        return element.name();
    }
}
