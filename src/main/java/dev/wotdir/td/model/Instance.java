package dev.wotdir.td.model;

import com.fasterxml.jackson.databind.node.ObjectNode;

/** A TD, not yet validated, and the address of the model that it was made from. */
public record Instance(ObjectNode td, String modelAddress) {}
