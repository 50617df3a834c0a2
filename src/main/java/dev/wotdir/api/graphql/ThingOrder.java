package dev.wotdir.api.graphql;

import dev.wotdir.thing.page.Order;
import java.util.Optional;
import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.Input;

@Input("ThingOrder")
@Description("How Things are sorted. Text sorts by code point, and ties by id.")
public class ThingOrder {
    @Description("What Things can be sorted by")
    public enum ThingOrderField {
        ID,
        TITLE,
        CREATED,
        MODIFIED
    }

    @Description("The direction of a sort")
    public enum OrderDirection {
        ASC,
        DESC
    }

    @Description("What to sort by; ID if it is not given")
    public Optional<ThingOrderField> field = Optional.empty();

    @Description("ASC if it is not given")
    public Optional<OrderDirection> direction = Optional.empty();

    Order order() {
        return new Order(
                Order.Key.valueOf(field.orElse(ThingOrderField.ID).name()),
                direction.equals(Optional.of(OrderDirection.DESC)));
    }
}
