package dev.wotdir.td.check;

/** What the check of that name has to say about a field such as {@code properties.on.forms.0.href}. */
public record Finding(String field, String description, String check) {}
