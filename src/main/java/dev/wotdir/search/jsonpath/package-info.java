/**
 * JSONPath over the array of all TDs. No Java library passes RFC 9535, so that dialect has its own parser and
 * evaluator; Jayway JsonPath is the second.
 */
@NullMarked
package dev.wotdir.search.jsonpath;

import org.jspecify.annotations.NullMarked;
