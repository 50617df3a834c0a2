package dev.wotdir;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.wotdir.api.http.connection.RequestEnd;
import dev.wotdir.runtime.Workers;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter().importPath("target/classes");

    /** From the top down. The root package is below them all. */
    private static final List<List<String>> LAYERS = List.of(
            List.of("cli"),
            List.of("api"),
            List.of("announce", "ops"),
            List.of("source", "webhook", "thingmodel", "backup"),
            List.of("search", "task"),
            List.of("directory"),
            List.of("access"),
            List.of("store"),
            List.of("thing", "outbound"),
            List.of("td", "memory"),
            List.of("runtime"),
            List.of("json", "uri"),
            List.of("bytes"));

    private static final Map<String, List<JavaClass>> FILES_BY_PACKAGE = CLASSES.stream()
            .filter(type -> type.isTopLevelClass() && !type.getSimpleName().equals("package-info"))
            .collect(Collectors.groupingBy(JavaClass::getPackageName));

    private static String[] packages(List<List<String>> layers) {
        return layers.stream()
                .flatMap(List::stream)
                .map(name -> "dev.wotdir." + name + "..")
                .toArray(String[]::new);
    }

    @Test
    void importsPointDown() {
        for (int i = 1; i <= LAYERS.size(); i++) {
            noClasses()
                    .that()
                    .resideOutsideOfPackages(packages(LAYERS.subList(0, i)))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packages(LAYERS.subList(0, i)))
                    .check(CLASSES);
        }
    }

    @Test
    void everyPackageIsInALayerAndInTheManual() throws IOException {
        List<String> layered = LAYERS.stream().flatMap(List::stream).toList();
        assertThat(FILES_BY_PACKAGE.keySet().stream()
                        .filter(name -> !name.equals("dev.wotdir"))
                        .map(name -> name.split("\\.", -1)[2])
                        .distinct())
                .containsExactlyInAnyOrderElementsOf(layered);
        String manual = Files.readString(Path.of("docs/developing/architecture.md"));
        layered.forEach(name -> assertThat(manual).contains("| `" + name + "` |"));
    }

    @Test
    void noPackageHasMoreThanTwentyFiles() {
        FILES_BY_PACKAGE.forEach((name, files) -> assertThat(files).as(name).hasSizeLessThanOrEqualTo(20));
    }

    @Test
    void aClassNameMeansOneThing() {
        assertThat(FILES_BY_PACKAGE.values().stream().flatMap(List::stream).map(JavaClass::getSimpleName))
                .doesNotHaveDuplicates();
    }

    /** The route table reads their annotations at run time, which the native build has to know. */
    @Test
    void resourcesAreRegisteredForReflection() {
        classes()
                .that()
                .areAnnotatedWith("jakarta.ws.rs.Path")
                .should()
                .beAnnotatedWith(RegisterForReflection.class)
                .check(CLASSES);
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("dev.wotdir.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void documentsKnowNeitherQuarkusNorFiles() {
        noClasses()
                .that()
                .resideInAnyPackage(packages(List.of(List.of("td", "thing", "json", "uri", "bytes"))))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.quarkus..", "io.vertx..", "io.smallrye..", "jakarta..", "java.nio.file..")
                .check(CLASSES);
    }

    /** On two cores that pool has one thread, so whatever waits in it or for it can wait for ever. */
    @Test
    void nothingReliesOnTheCommonPool() {
        noClasses()
                .should()
                .callMethod(Process.class, "onExit")
                .orShould()
                .callMethod(CompletableFuture.class, "delayedExecutor", long.class, TimeUnit.class)
                .orShould()
                .callMethod(CompletableFuture.class, "runAsync", Runnable.class)
                .orShould()
                .callMethod(CompletableFuture.class, "supplyAsync", Supplier.class)
                .check(CLASSES);
    }

    /** An idle thread of that pool would keep the memory of its last task. */
    @Test
    void theWorkerPoolIsUsedThroughWorkers() {
        noClasses()
                .that()
                .doNotBelongToAnyOf(Workers.class)
                .should()
                .callMethodWhere(DescribedPredicate.describe(
                        "gets the worker pool", call -> call.getName().matches("getDefault(WorkerPool|Executor)")))
                .check(CLASSES);
    }

    /** One that is added too late is never called, and what it would have closed stays open. */
    @Test
    void endHandlersAreAddedThroughRequestEnd() {
        noClasses()
                .that()
                .doNotBelongToAnyOf(RequestEnd.class)
                .should()
                .callMethodWhere(DescribedPredicate.describe(
                        "adds an end handler", call -> call.getName().equals("addEndHandler")))
                .check(CLASSES);
    }

    @Test
    void onlyStoresAndEntitiesSpeakSql() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.wotdir.store..")
                .and()
                .haveNameNotMatching(".*(Store|Entity)")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "java.sql..", "javax.sql..", "org.hibernate..", "io.vertx.sqlclient..", "jakarta.persistence..")
                .check(CLASSES);
    }

    @Test
    void frontEndsReachTheStoreThroughTheServiceLayer() {
        noClasses()
                .that()
                .resideInAPackage("dev.wotdir.api..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("dev.wotdir.store..")
                .check(CLASSES);
    }
}
