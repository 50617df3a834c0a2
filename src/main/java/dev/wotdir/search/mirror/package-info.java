/**
 * The RDF mirror: every Thing's graph in memory, compact and indexed, following the database. One thread writes it, and
 * each query reads one revision of it without holding that thread up.
 */
@NullMarked
package dev.wotdir.search.mirror;

import org.jspecify.annotations.NullMarked;
