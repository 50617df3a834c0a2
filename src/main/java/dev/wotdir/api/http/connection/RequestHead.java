package dev.wotdir.api.http.connection;

import java.util.Map;

/**
 * The size of a request's line and headers.
 *
 * @param textBytes the estimated size as sent
 * @param heapBytes the estimated size in memory, with the parameters decoded
 */
record RequestHead(int lineBytes, long textBytes, long heapBytes) {
    private static final int ENTRY_BYTES = 120;

    static RequestHead of(String uri, Iterable<Map.Entry<String, String>> headers) {
        long text = 0;
        int entries = 0;
        for (Map.Entry<String, String> header : headers) {
            text += header.getKey().length() + header.getValue().length() + ": \r\n".length();
            entries++;
        }
        for (int at = uri.indexOf('&'); at >= 0; at = uri.indexOf('&', at + 1)) {
            entries++;
        }
        return new RequestHead(
                uri.length(), uri.length() + text, 4L * uri.length() + text + (long) ENTRY_BYTES * entries);
    }
}
