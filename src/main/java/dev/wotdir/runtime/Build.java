package dev.wotdir.runtime;

import dev.wotdir.json.Json;

/** What Maven has recorded about this build. */
public final class Build {
    private Build() {}

    public static String version() {
        return Json.resource("/wotdir-build.json").path("version").asText();
    }
}
