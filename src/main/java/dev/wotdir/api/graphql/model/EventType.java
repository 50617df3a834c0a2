package dev.wotdir.api.graphql.model;

import java.util.Optional;
import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.Name;

@Name("Event")
@Description("Something that a Thing reports")
public class EventType extends Affordance {
    EventType(Element element) {
        super(element);
    }

    @Description("What subscribing takes")
    public Optional<DataSchemaType> getSubscription() {
        return element.one("subscription", DataSchemaType::new);
    }

    @Description("What each report holds")
    public Optional<DataSchemaType> getData() {
        return element.one("data", DataSchemaType::new);
    }

    @Description("What the consumer answers to a report")
    public Optional<DataSchemaType> getDataResponse() {
        return element.one("dataResponse", DataSchemaType::new);
    }

    @Description("What unsubscribing takes")
    public Optional<DataSchemaType> getCancellation() {
        return element.one("cancellation", DataSchemaType::new);
    }
}
