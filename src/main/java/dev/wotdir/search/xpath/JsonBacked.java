package dev.wotdir.search.xpath;

import com.fasterxml.jackson.databind.JsonNode;

/** An XPath item that represents a part of a TD, and is written as that JSON. */
interface JsonBacked {
    /** Reads the part again, which may block. Returns the missing node if the Thing was deleted. */
    JsonNode json();
}
