/** The REST resources for running the directory: backups, namespaces and owners. */
@NullMarked
package dev.wotdir.api.rest.admin;

import org.jspecify.annotations.NullMarked;
