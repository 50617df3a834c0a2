package dev.wotdir.store;

import java.util.Optional;

/** A Thing Model under its name. {@code url} is an absolute address that it stands for. */
public record StoredModel(String name, Optional<String> url, Optional<String> owner, Optional<String> title) {}
