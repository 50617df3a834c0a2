package dev.wotdir.cli.io;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a flag, or all flags of a class, that no {@code WOTDIR_} variable stands for. Such a flag says what one call
 * asks for, and its name may mean something else as a variable, as {@code --sparql} does.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.FIELD})
public @interface NoVariable {}
