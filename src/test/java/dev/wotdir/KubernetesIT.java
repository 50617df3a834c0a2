package dev.wotdir;

import static dev.wotdir.testing.RestClient.assertProblem;
import static dev.wotdir.testing.Samples.aLamp;
import static java.util.Map.entry;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.partitioningBy;
import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.wotdir.json.Json;
import dev.wotdir.testing.Command;
import dev.wotdir.testing.Manifests;
import dev.wotdir.testing.RawHttp;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.RestRoutes;
import dev.wotdir.testing.TestIssuer;
import dev.wotdir.testing.TestPostgres;
import dev.wotdir.testing.Wotdir;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaim;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.autoscaling.v2.HorizontalPodAutoscaler;
import io.fabric8.kubernetes.api.model.batch.v1.CronJob;
import io.fabric8.kubernetes.api.model.gatewayapi.v1.HTTPRoute;
import io.fabric8.kubernetes.api.model.networking.v1.Ingress;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import io.fabric8.openshift.api.model.monitoring.v1.PodMonitor;
import io.fabric8.openshift.api.model.monitoring.v1.PrometheusRule;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code kubectl kustomize} builds from the manifests, as far as it can be checked without a cluster. */
class KubernetesIT {
    private static final Map<String, Class<?>> MODEL = Map.ofEntries(
            entry("v1 ConfigMap", ConfigMap.class),
            entry("v1 Service", Service.class),
            entry("v1 PersistentVolumeClaim", PersistentVolumeClaim.class),
            entry("apps/v1 Deployment", Deployment.class),
            entry("batch/v1 CronJob", CronJob.class),
            entry("autoscaling/v2 HorizontalPodAutoscaler", HorizontalPodAutoscaler.class),
            entry("policy/v1 PodDisruptionBudget", PodDisruptionBudget.class),
            entry("networking.k8s.io/v1 NetworkPolicy", NetworkPolicy.class),
            entry("networking.k8s.io/v1 Ingress", Ingress.class),
            entry("gateway.networking.k8s.io/v1 HTTPRoute", HTTPRoute.class),
            entry("monitoring.coreos.com/v1 PodMonitor", PodMonitor.class),
            entry("monitoring.coreos.com/v1 PrometheusRule", PrometheusRule.class),
            entry("serving.knative.dev/v1 Service", io.fabric8.knative.serving.v1.Service.class));

    /** Without this the model would keep a misspelt member as an additional property. */
    private static final ObjectMapper STRICT = new YAMLMapper()
            .setAnnotationIntrospector(new JacksonAnnotationIntrospector() {
                @Override
                public Boolean hasAnySetter(Annotated member) {
                    return false;
                }
            });

    private static final String BASE = "k8s/base";
    private static final String NATIVE = "k8s/overlays/native";
    private static final String KNATIVE = "k8s/overlays/knative";
    private static final Pattern BUILT_IN = Pattern.compile("v1|(apps|autoscaling|batch|policy|networking.k8s.io)/.*");

    private static List<Path> files() throws IOException {
        try (Stream<Path> files = Files.walk(Path.of("k8s"))) {
            return files.filter(file -> file.toString().endsWith(".yaml")).toList();
        }
    }

    static Stream<String> kustomizations() throws IOException {
        return files().stream()
                .filter(file -> file.endsWith("kustomization.yaml"))
                .map(file -> file.getParent().toString());
    }

    /** Whether the Ingress or the HTTPRoute passes a path, by the matching rules that their specifications share. */
    private record Published(List<String> exact, List<String> prefixes) implements Predicate<String> {
        static Published byIngress() {
            return of(Manifests.in(BASE).only("Ingress").findParents("pathType"), "pathType", "path");
        }

        static Published byRoute() {
            return of(Manifests.in("k8s/gateway").only("HTTPRoute").findValues("path"), "type", "value");
        }

        private static Published of(List<JsonNode> matches, String type, String path) {
            Map<Boolean, List<String>> byExactness = matches.stream()
                    .collect(partitioningBy(
                            match -> match.path(type).asText().equals("Exact"),
                            mapping(match -> match.path(path).asText(), toList())));
            return new Published(byExactness.get(true), byExactness.get(false));
        }

        @Override
        public boolean test(String path) {
            return exact.contains(path)
                    || prefixes.stream().anyMatch(prefix -> (path + "/").startsWith(prefix.replaceFirst("/?$", "/")));
        }
    }

    @ParameterizedTest
    @MethodSource("kustomizations")
    void everyKustomizationBuildsAndFitsTheModels(String folder) {
        assertThat(Manifests.in(folder).all()).isNotEmpty().allSatisfy(manifest -> {
            String version = manifest.path("apiVersion").asText();
            // There is no Java model of CloudNativePG's resources.
            if (!version.contains("cnpg.io/")) {
                String kind = version + " " + manifest.path("kind").asText();
                assertThat(MODEL).containsKey(kind);
                STRICT.treeToValue(manifest, MODEL.get(kind));
            }
        });
    }

    @Test
    void aMisspeltMemberDoesNotFitTheModel() {
        assertThatThrownBy(() -> STRICT.readValue("spec: {replica: 2}", MODEL.get("apps/v1 Deployment")))
                .hasMessageContaining("replica");
    }

    @Test
    void everyFileIsListed() throws IOException {
        assertThat(files())
                .filteredOn(file -> !file.endsWith("kustomization.yaml"))
                .isNotEmpty()
                .allSatisfy(file -> assertThat(file.resolveSibling("kustomization.yaml"))
                        .content()
                        .contains(" " + file.getFileName()));
    }

    @ParameterizedTest
    @ValueSource(strings = {BASE, NATIVE})
    void aDeploymentNeedsNoOperatorButCloudNativePgAndNoParticularController(String folder) {
        Manifests built = Manifests.in(folder);

        assertThat(built.all())
                .map(manifest -> manifest.path("apiVersion").asText())
                .filteredOn(version -> !BUILT_IN.matcher(version).matches())
                .containsOnly("postgresql.cnpg.io/v1");
        assertThat(built.all().toString()).doesNotContain("nginx");
        assertThat(built.only("NetworkPolicy").at("/spec/ingress")).hasToString("[{\"ports\":[{\"port\":\"http\"}]}]");
    }

    @Test
    void theOverlaysChooseTheirImages() {
        assertThat(Manifests.in(NATIVE).only("Deployment").findValuesAsText("image"))
                .containsExactly("wotdir:native");
        assertThat(Manifests.in(KNATIVE).only("Service").findValuesAsText("image"))
                .containsExactly("dev.local/wotdir:native");
    }

    @Test
    void theIngressAndTheRoutePublishEveryRouteButMetricsAndHealth() {
        Published published = Published.byIngress();

        assertThat(RestRoutes.all())
                .isNotEmpty()
                .map(route -> route.substring(route.indexOf(' ') + 1))
                .allMatch(published);
        assertThat(List.of("/graphql", "/graphql/schema.graphql", "/q/openapi", "/q/openapi.json", "/q/graphql-ui/"))
                .allMatch(published);
        assertThat(List.of("/q", "/q/metrics", "/q/metrics/prometheus", "/q/health", "/q/health/ready"))
                .noneMatch(published);
        assertThat(Published.byRoute()).isEqualTo(published);
    }

    @Test
    void theRouteLeadsToTheServiceAndLetsStreamsLast() {
        Manifests base = Manifests.in(BASE);
        JsonNode route = Manifests.in("k8s/gateway").only("HTTPRoute");

        assertThat(route.at("/spec/hostnames/0")).isEqualTo(base.only("Ingress").requiredAt("/spec/rules/0/host"));
        assertThat(route.at("/spec/rules")).isNotEmpty().allSatisfy(rule -> {
            assertThat(rule.at("/timeouts/request").asText()).isEqualTo("0s");
            assertThat(rule.at("/backendRefs/0/name"))
                    .isEqualTo(base.only("Service").requiredAt("/metadata/name"));
            assertThat(rule.at("/backendRefs/0/port"))
                    .isEqualTo(base.only("Service").requiredAt("/spec/ports/0/port"));
        });
    }

    /** A proxy may match the path as it was sent, or after decoding and resolving it, and forward it as it was sent. */
    @Test
    void noPathThatAProxyTakesForAPublishedOneReachesMetricsOrHealth() {
        try (Wotdir server = Wotdir.empty(Map.of())) {
            Function<String, String> get = path -> RawHttp.exchange(server.url(), "GET " + path);

            assertThat(List.of("/q/metrics", "/q/health/ready", "/q/openapi.json", "/q/openapi.yaml", "/q/graphql-ui/"))
                    .allSatisfy(path -> assertThat(get.apply(path)).startsWith("HTTP/1.1 200"));
            assertThat(List.of(
                            "/things/../q/metrics",
                            "/things/%2e%2e/q/metrics",
                            "/ui/.%2E//q/health/ready",
                            "/q/openapi/../metrics",
                            "/q/graphql-ui/../health",
                            "/q/graphql-ui/..%2fmetrics",
                            "/q/metrics/..%2f..%2fthings",
                            "/q/metrics/..%5c..%5cthings",
                            "/q/metrics/..;/..;/things"))
                    .allSatisfy(path -> assertThat(get.apply(path).lines().findFirst())
                            .as(path)
                            .contains("HTTP/1.1 404 Not Found"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {BASE, NATIVE, KNATIVE})
    void theDatabaseHasResourcesAndIsDumpedToAVolume(String folder) {
        Manifests built = Manifests.in(folder);
        JsonNode cluster = built.only("Cluster");
        JsonNode job = built.only("CronJob");

        assertThat(cluster.at("/spec/resources/requests/memory"))
                .isEqualTo(cluster.requiredAt("/spec/resources/limits/memory"));
        assertThat(job.findValues("secretKeyRef"))
                .map(secret -> secret.path("name").asText())
                .containsOnly(cluster.at("/metadata/name").asText() + "-app");
        assertThat(job.findValues("claimName"))
                .containsExactly(built.only("PersistentVolumeClaim").at("/metadata/name"));
    }

    /** With a stand-in for pg_dump; ExternalDatabaseIT restores a real dump. */
    @Test
    void theNightlyJobKeepsSevenDumpsAndLosesNoneWhenItFails(@TempDir Path programs, @TempDir Path volume)
            throws IOException {
        Path pgDump = Files.writeString(programs.resolve("pg_dump"), """
                #!/bin/sh
                for flag; do case $flag in --file=*) echo dump >"${flag#--file=}";; esac; done
                exit "$STATUS"
                """);
        Files.setPosixFilePermissions(pgDump, PosixFilePermissions.fromString("rwx------"));
        List<Path> old = new ArrayList<>();
        for (int day = 1; day <= 7; day++) {
            old.add(Files.createFile(volume.resolve("wotdir-2020010" + day + "T021700Z.dump")));
        }
        List<String> command = new ArrayList<>(List.of("sh", "-c", "cd \"$0\" && exec \"$@\"", "" + volume));
        command.addAll(Json.strings(Manifests.in(BASE).only("CronJob").findValue("command")));
        String path = programs + File.pathSeparator + System.getenv("PATH");

        try (Command failing = new Command(Map.of("PATH", path, "STATUS", "1"), command)) {
            assertThat(failing.exitCode()).isEqualTo(1);
            assertThat(volume.toFile().list((folder, name) -> name.endsWith(".dump")))
                    .hasSize(7);
            assertThat(old).allMatch(Files::exists);
        }
        try (Command working = new Command(Map.of("PATH", path, "STATUS", "0"), command)) {
            assertThat(working.exitCode()).as(working.err()).isZero();
        }
        try (Stream<Path> kept = Files.list(volume)) {
            assertThat(kept).hasSize(7).containsAll(old.subList(1, 7)).doesNotContain(old.get(0));
        }
    }

    @Test
    void theObjectStoreOverlayArchivesAndSchedulesThroughOnePlugin() {
        Manifests built = Manifests.in("k8s/overlays/object-store");
        JsonNode cluster = built.only("Cluster");
        JsonNode schedule = built.only("ScheduledBackup").path("spec");

        assertThat(cluster.at("/spec/plugins/0/parameters/barmanObjectName"))
                .isEqualTo(built.only("ObjectStore").requiredAt("/metadata/name"));
        assertThat(schedule.at("/cluster/name")).isEqualTo(cluster.requiredAt("/metadata/name"));
        assertThat(schedule.at("/pluginConfiguration/name")).isEqualTo(cluster.requiredAt("/spec/plugins/0/name"));
        assertThat(schedule.path("schedule").asText().split(" ", -1)).hasSize(6);
    }

    /** Only the addresses differ: the server stays on loopback, and the issuer and the database are the test's. */
    @ParameterizedTest
    @CsvSource({BASE + ", Deployment", KNATIVE + ", Service"})
    void theServerStartsAsThePodWouldAndPassesItsProbes(String folder, String kind) throws IOException {
        Manifests built = Manifests.in(folder);
        JsonNode container = built.only(kind).requiredAt("/spec/template/spec/containers/0");
        try (TestIssuer issuer = new TestIssuer()) {
            Map<String, String> variables = new HashMap<>();
            built.only("ConfigMap").path("data").forEachEntry((name, value) -> variables.put(name, value.asText()));
            variables.replace("WOTDIR_AUTH_ISSUER", issuer.url());
            container
                    .path("env")
                    .forEach(secret -> variables.put(
                            secret.path("name").asText(),
                            TestPostgres.freshDatabase().text()));
            String[] arguments = Json.strings(container.path("args")).stream()
                    .map(argument -> argument.replace("0.0.0.0", "127.0.0.1").replace("8080", "0"))
                    .toArray(String[]::new);

            try (Command server = Wotdir.command(variables, arguments)) {
                RestClient rest = new RestClient(server.awaitOutput("listening on (http\\S+)\\n"));
                assertThat(container.findValues("httpGet"))
                        .isNotEmpty()
                        .allSatisfy(probe -> rest.request()
                                .get(probe.path("path").asText())
                                .then()
                                .statusCode(200));
                assertProblem(rest.request().get("/things"), 401);
                rest.as(issuer.token("device", "things:write")).put(aLamp());
                assertThat(server.err().lines())
                        .isNotEmpty()
                        .allSatisfy(line ->
                                assertThat(Json.parse(line, 10).has("message")).isTrue());
            }
        }
    }
}
