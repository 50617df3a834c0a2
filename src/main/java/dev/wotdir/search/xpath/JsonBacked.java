package dev.wotdir.search.xpath;

import com.fasterxml.jackson.databind.JsonNode;

/** An item that stands for a part of a TD, and is written as that part. */
interface JsonBacked {
    /** Reads the part anew, which may block. A missing node if it has gone. */
    JsonNode json();
}
