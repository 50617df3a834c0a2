package dev.wotdir.store.write;

import java.util.Optional;

/**
 * A write with what the history needs of it.
 *
 * @param oldText the compressed text of the version that it ends
 */
public record PreparedWrite(Write write, Optional<String> author, Optional<byte[]> oldText) {}
