package dev.wotdir.backup;

import dev.wotdir.bytes.Sha256;

/** The checksums that end a backup's lines. Each covers its line and the previous checksum, and so all before. */
final class ChecksumChain {
    private static final String MEMBER = ",\"checksum\":\"";
    private static final int ENDING_LENGTH = MEMBER.length() + 64 + "\"}".length();

    private String previous = "";

    /** The next line, without a line break: a JSON object with the checksum added as its last member. */
    String append(String object) {
        String content = object.substring(0, object.length() - 1);
        return content + ending(content);
    }

    /** Whether this is the expected next line. After one mismatch, all later lines fail too. */
    boolean accepts(String line) {
        return line.length() > ENDING_LENGTH && line.endsWith(ending(line.substring(0, line.length() - ENDING_LENGTH)));
    }

    private String ending(String content) {
        previous = Sha256.hex(previous + content);
        return MEMBER + previous + "\"}";
    }
}
