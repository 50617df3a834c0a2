package dev.wotdir;

import static dev.wotdir.testing.RestClient.assertProblem;
import static dev.wotdir.testing.Samples.aLamp;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.wotdir.td.Json;
import dev.wotdir.testing.Command;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.TestIssuer;
import dev.wotdir.testing.TestPostgres;
import dev.wotdir.testing.Wotdir;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The manifests, as far as they can be checked without a cluster. */
class KubernetesIT {
    private static final Map<String, Class<?>> MODEL = Map.of(
            "v1 ConfigMap", io.fabric8.kubernetes.api.model.ConfigMap.class,
            "v1 Service", io.fabric8.kubernetes.api.model.Service.class,
            "apps/v1 Deployment", io.fabric8.kubernetes.api.model.apps.Deployment.class,
            "autoscaling/v2 HorizontalPodAutoscaler",
                    io.fabric8.kubernetes.api.model.autoscaling.v2.HorizontalPodAutoscaler.class,
            "policy/v1 PodDisruptionBudget", io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget.class,
            "networking.k8s.io/v1 NetworkPolicy", io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy.class,
            "networking.k8s.io/v1 Ingress", io.fabric8.kubernetes.api.model.networking.v1.Ingress.class,
            "serving.knative.dev/v1 Service", io.fabric8.knative.serving.v1.Service.class);

    /** Without this the model would keep a misspelt member as an additional property. */
    private static final ObjectMapper STRICT = new YAMLMapper()
            .setAnnotationIntrospector(new JacksonAnnotationIntrospector() {
                @Override
                public Boolean hasAnySetter(Annotated member) {
                    return false;
                }
            });

    private static JsonNode read(String file) throws IOException {
        return STRICT.readTree(new File(file));
    }

    @Test
    void everyManifestFitsTheModelAndIsListed() throws IOException {
        try (Stream<Path> files = Files.walk(Path.of("k8s"))) {
            assertThat(files.filter(file -> file.toString().endsWith(".yaml")).toList())
                    .hasSizeGreaterThan(10)
                    .allSatisfy(file -> {
                        JsonNode manifest = read(file.toString());
                        String kind = manifest.path("apiVersion").asText() + " "
                                + manifest.path("kind").asText();
                        if (kind.endsWith("Kustomization")) {
                            manifest.path("resources")
                                    .forEach(resource -> assertThat(file.resolveSibling(resource.asText()))
                                            .exists());
                            return;
                        }
                        assertThat(file.resolveSibling("kustomization.yaml"))
                                .content()
                                .contains(" " + file.getFileName());
                        if (!kind.equals("postgresql.cnpg.io/v1 Cluster")) {
                            assertThat(STRICT.treeToValue(manifest, MODEL.get(kind)))
                                    .isNotNull();
                        }
                    });
        }
        assertThatThrownBy(() -> STRICT.readValue("spec: {replica: 2}", MODEL.get("apps/v1 Deployment")))
                .hasMessageContaining("replica");
    }

    /** Only the addresses differ: the server stays on loopback, and the issuer and the database are the test's. */
    @ParameterizedTest
    @ValueSource(strings = {"k8s/base/deployment.yaml", "k8s/overlays/knative/service.yaml"})
    void theServerStartsAsThePodWouldAndPassesItsProbes(String file) throws IOException {
        JsonNode container = read(file).requiredAt("/spec/template/spec/containers/0");
        try (TestIssuer issuer = new TestIssuer()) {
            Map<String, String> variables = new HashMap<>();
            read("k8s/database/settings.yaml")
                    .path("data")
                    .forEachEntry((name, value) -> variables.put(name, value.asText()));
            variables.replace("WOTDIR_AUTH_ISSUER", issuer.url());
            container
                    .path("env")
                    .forEach(secret -> variables.put(
                            secret.path("name").asText(), TestPostgres.text(TestPostgres.freshDatabase())));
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
