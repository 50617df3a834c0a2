package dev.wotdir.td.check;

/** What one check found at a field such as {@code properties.on.forms.0.href}. */
public record Finding(String field, String description, String check) {}
