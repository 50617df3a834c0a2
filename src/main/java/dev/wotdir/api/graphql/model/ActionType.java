package dev.wotdir.api.graphql.model;

import java.util.Optional;
import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.Name;

@Name("Action")
@Description("A function of a Thing")
public class ActionType extends Affordance {
    ActionType(Element element) {
        super(element);
    }

    @Description("What it takes")
    public Optional<DataSchemaType> getInput() {
        return element.one("input", DataSchemaType::new);
    }

    @Description("What it gives")
    public Optional<DataSchemaType> getOutput() {
        return element.one("output", DataSchemaType::new);
    }

    @Description("Whether it leaves the Thing's state as it is")
    public boolean getSafe() {
        return element.flag("safe").orElse(false);
    }

    @Description("Whether repeating it changes nothing more")
    public boolean getIdempotent() {
        return element.flag("idempotent").orElse(false);
    }

    @Description("Whether its answer holds the whole outcome; null if the TD does not say")
    public Optional<Boolean> getSynchronous() {
        return element.flag("synchronous");
    }
}
