package dev.wotdir.api.graphql.model;

import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.Name;

@Name("Position")
@Description("A place on Earth")
public record PositionType(
        @Description("Degrees north") double latitude,
        @Description("Degrees east") double longitude) {}
