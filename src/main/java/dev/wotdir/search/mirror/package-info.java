/**
 * The RDF mirror: a compact, indexed copy of every Thing's graph in memory. One thread updates it, and each query reads
 * one epoch without blocking that thread.
 */
@NullMarked
package dev.wotdir.search.mirror;

import org.jspecify.annotations.NullMarked;
