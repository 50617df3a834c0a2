package dev.wotdir.api.rest.admin;

import dev.wotdir.access.Caller;
import dev.wotdir.api.http.ResponseBody;
import dev.wotdir.api.http.filter.RouteInfo;
import dev.wotdir.backup.Backups;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.common.annotation.NonBlocking;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import org.jboss.resteasy.reactive.RestResponse;
import org.jboss.resteasy.reactive.RestResponse.ResponseBuilder;

/** Everything that the directory stores, as one stream. */
@Path("/backup")
@RouteInfo(access = RouteInfo.Access.ADMIN)
@RegisterForReflection
public class BackupResource {
    private final Backups backups;

    BackupResource(Backups backups) {
        this.backups = backups;
    }

    /** It must not be cached, since it holds the secrets of webhooks and sources. */
    @GET
    @NonBlocking
    public RestResponse<ResponseBody> backup(@Context Caller caller) {
        ResponseBody backup = new ResponseBody.Streamed(Backups.MEDIA_TYPE, backups.backup(caller));
        return ResponseBuilder.ok(backup).header("Cache-Control", "no-store").build();
    }
}
