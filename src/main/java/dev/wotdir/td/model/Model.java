package dev.wotdir.td.model;

import com.fasterxml.jackson.databind.node.ObjectNode;

/** A Thing Model and its address, which is a stored model's name or an absolute URL. */
public record Model(String address, ObjectNode json) {}
