package dev.wotdir.cli.remote;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.CannotStart;
import dev.wotdir.backup.Backups;
import java.io.IOException;
import java.io.InputStream;

/** Takes and restores the backups of a directory. */
public record RemoteBackups(RemoteDirectory directory) {

    /** A backup as it arrives, however long that takes. The caller closes it. */
    public InputStream take() throws IOException {
        Reply response = directory.open(directory.request(directory.base() + "/backup"));
        if (response.status() != 200) {
            throw new CannotStart(directory.base() + " gave no backup: " + response.why());
        }
        return response.body();
    }

    /**
     * Uploads a backup, without a timeout or a retry, and returns the restored counts. The JDK reads no response until
     * it has sent everything, so an empty request goes first. A directory that is ready answers that with 400; any other
     * status says why it would refuse.
     */
    public JsonNode restore(InputStream backup) {
        DirectoryRequest request =
                directory.request(directory.base() + "/restore").method("POST", Backups.MEDIA_TYPE, new byte[0]);
        Reply reply = directory.send(request);
        if (reply.status() == 400) {
            reply = upload(request, backup);
        }
        if (reply.status() != 200) {
            throw new CannotStart("The restore at " + directory.base() + " failed: " + reply.why());
        }
        return reply.json()
                .filter(counts -> counts.has("things"))
                .orElseThrow(() -> new CannotStart(directory.base() + " does not answer as a wotdir directory does."));
    }

    private Reply upload(DirectoryRequest request, InputStream backup) {
        try {
            return request.send(backup);
        } catch (IOException e) {
            String outcome = "so that directory holds either all of the backup or nothing.";
            throw new CannotStart("The upload to " + directory.base() + " broke off, " + outcome, e);
        }
    }
}
