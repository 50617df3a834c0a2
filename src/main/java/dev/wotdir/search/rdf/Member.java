package dev.wotdir.search.rdf;

import com.fasterxml.jackson.databind.JsonNode;

/**
 * A member of an object.
 *
 * @param context what its name was read in
 * @param holder the object
 */
record Member(String name, Term term, JsonNode value, Context context, JsonNode holder) {
    boolean is(String keyword) {
        return term.is(keyword);
    }
}
