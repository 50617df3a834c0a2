package dev.wotdir.api.rest.admin;

import dev.wotdir.access.Caller;
import dev.wotdir.api.http.RequestBody;
import dev.wotdir.api.http.filter.RouteInfo;
import dev.wotdir.backup.Backups;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;

/** Restores a backup. */
@Path("/restore")
@RouteInfo(access = RouteInfo.Access.ADMIN)
@RegisterForReflection
public class RestoreResource {
    private final Backups backups;

    RestoreResource(Backups backups) {
        this.backups = backups;
    }

    /** Takes any media type and content coding, since the first bytes show what the body is. */
    @POST
    public Uni<Backups.Restored> restore(@Context Caller caller, @Context RequestBody body) {
        return backups.restore(caller, body.stream());
    }
}
