package dev.wotdir.td.rdf;

import com.fasterxml.jackson.databind.JsonNode;

/**
 * A member of a JSON object.
 *
 * @param context the context that its name was expanded in
 * @param holder the object that contains it
 */
record Member(String name, Term term, JsonNode value, ActiveContext context, JsonNode holder) {
    boolean is(String keyword) {
        return term.is(keyword);
    }
}
