/**
 * Turns credentials into a caller, and bounds how often each may ask. What a caller may do is the service layer's affair.
 */
@NullMarked
package dev.wotdir.access;

import org.jspecify.annotations.NullMarked;
