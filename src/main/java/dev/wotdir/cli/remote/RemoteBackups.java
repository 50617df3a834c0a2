package dev.wotdir.cli.remote;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.CannotStart;
import dev.wotdir.backup.Backups;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;

/** Takes and restores the backups of a directory. */
public record RemoteBackups(RemoteDirectory directory) {

    /** A backup as it arrives, however long that takes. The caller closes it. */
    public InputStream take() {
        HttpResponse<InputStream> response = directory.open(directory.request(directory.base() + "/backup"));
        if (response.statusCode() != 200) {
            throw new CannotStart(directory.base() + " gave no backup: "
                    + directory.readShort(response).why());
        }
        return response.body();
    }

    /**
     * Uploads a backup, without a timeout or a retry, and returns the restored counts. The JDK's client reads no
     * response until it has sent everything, so an empty request goes first. A directory that is ready answers that
     * with 400; any other status says why it would refuse.
     */
    public JsonNode restore(InputStream backup) {
        String url = directory.base() + "/restore";
        Reply reply = directory.send(directory.request(url).POST(HttpRequest.BodyPublishers.noBody()));
        if (reply.status() == 400) {
            reply = upload(url, backup);
        }
        if (reply.status() != 200) {
            throw new CannotStart("The restore at " + directory.base() + " failed: " + reply.why());
        }
        return reply.json()
                .filter(counts -> counts.has("things"))
                .orElseThrow(() -> new CannotStart(directory.base() + " does not answer as a wotdir directory does."));
    }

    private Reply upload(String url, InputStream backup) {
        HttpRequest request = directory
                .untimed(url)
                .header("Content-Type", Backups.MEDIA_TYPE)
                .POST(HttpRequest.BodyPublishers.ofInputStream(() -> backup))
                .build();
        try {
            return directory.readShort(directory.exchange(request));
        } catch (IOException e) {
            String outcome = "so that directory holds either all of the backup or nothing.";
            throw new CannotStart("The upload to " + directory.base() + " broke off, " + outcome, e);
        }
    }
}
