package dev.wotdir;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMethod;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.wotdir.access.Caller;
import dev.wotdir.access.Grants;
import dev.wotdir.directory.namespace.Namespace;
import dev.wotdir.search.mirror.Snapshot;
import dev.wotdir.store.backup.SnapshotReader;
import dev.wotdir.store.cache.ThingCache;
import dev.wotdir.store.log.ChangeLog;
import dev.wotdir.store.log.Delta;
import dev.wotdir.store.read.ThingReader;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Change;
import dev.wotdir.thing.Thing;
import dev.wotdir.thing.Visibility;
import dev.wotdir.thing.page.Chunk;
import dev.wotdir.thing.page.Facet;
import dev.wotdir.thing.page.PageKeys;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** No read of Things can go around the caller's {@link Visibility}, and only the caller's grants make one. */
class VisibilityArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter().importPath("target/classes");

    /** What says something about stored Things. */
    private static final Set<String> THING_DATA = Stream.of(
                    Thing.class,
                    ThingId.class,
                    Chunk.class,
                    PageKeys.class,
                    Facet.class,
                    Change.class,
                    ChangeLog.Section.class,
                    Delta.class,
                    Delta.Removal.class,
                    Snapshot.class,
                    Namespace.class,
                    SnapshotReader.class)
            .map(Class::getName)
            .collect(Collectors.toSet());

    /** The reads without a caller's visibility, and why each shows no caller another's Things. */
    private static final String SHARED_READS = """
            WriteSteps: Visibility.ALL                  | Ids are unique in all namespaces. WriteRequest hides the Thing from the decision.
            WriteSteps: ExpiredReader.revivable         | WriteRequest uses it only for someone who could have renewed it.
            ExpirySweep: ExpiredReader.unswept          | It has no caller.
            ChangeFeed: ChangeLog.after                 | Each Watch applies its Visibility.
            ChangeFeed: ChangeLog.oldestResumable       | Revisions are one sequence for all.
            WebhookSender: ChangeLog.oldestResumable    | The same.
            MirrorLoader: DeltaReader.after             | Each Snapshot applies its Visibility.
            MirrorLoader: DeltaReader.removals          | The same.
            Erasures: HistoryEraser.erase               | Only admins erase, and it returns nothing.
            BackupRun: BackupStore.snapshot             | Only admins take backups.
            HarvestWriter: HarvestedThingStore.ids      | A source finds its own Things.
            HarvestScheduler: IdentityReader.directoryId | It is public.
            SelfDescription: IdentityReader.directoryId | The same.
            DnsSd: IdentityReader.directoryId           | The same.
            DirectoryMetrics: BacklogReader.latest      | These are totals for the operator.
            """;

    /** Who makes a caller or grants, and from what. */
    private static final String GRANTS_MADE = """
            Tokens: Caller.anyone             | Authentication is off.
            Tokens: Grants.parse              | From the token's claim, and the public namespaces.
            Tokens: Known.<init>              | The same.
            Tokens: Anonymous.<init>          | The same.
            PreSharedKeys: Grants.parse       | From the file of keys.
            PreSharedKeys: Known.<init>       | The same.
            WebhookEntity: Grants.parse       | From what its creator could see.
            WebhookEntity: Grants.ALL         | It was made while authentication was off.
            HarvestedThingStore: Grants.to    | A source only writes, and only its own Things.
            HarvestedThingStore: Grants.ALL   | The same.
            HarvestedThingStore: Known.<init> | The same.
            KeycloakSetup: Grants.parse       | It only checks their form.
            Demo: DemoLoader.<init>           | It registers the examples.
            DiscoveredSources: Caller.anyone  | It manages sources, and reads no Thing.
            Observations: Caller.anyone       | It only makes each observer repeat its own request.
            """;

    private static List<String> listedIn(String table) {
        return table.lines()
                .map(row -> row.substring(0, row.indexOf('|')).strip())
                .toList();
    }

    private static JavaClass topLevel(JavaClass type) {
        return type.getEnclosingClass()
                .map(VisibilityArchitectureTest::topLevel)
                .orElse(type);
    }

    private static Set<String> accesses(JavaClasses classes, Predicate<JavaAccess<?>> wanted) {
        return classes.stream()
                .flatMap(type -> type.getAccessesFromSelf().stream())
                .filter(access -> !topLevel(access.getOriginOwner()).equals(topLevel(access.getTargetOwner())))
                .filter(wanted)
                .map(access -> topLevel(access.getOriginOwner()).getSimpleName() + ": "
                        + access.getTargetOwner().getSimpleName() + "." + access.getName())
                .collect(Collectors.toSet());
    }

    private static boolean isTo(JavaAccess<?> access, Class<?> owner, String member) {
        return access.getTargetOwner().isEquivalentTo(owner) && access.getName().equals(member);
    }

    /** A bean that holds the Things of all namespaces, or reads them from the database. */
    private static boolean isStorage(JavaClass type) {
        return type.isAnnotatedWith("jakarta.inject.Singleton")
                && (type.getPackageName().startsWith("dev.wotdir.store")
                        || type.getSimpleName().matches(".*Store|Mirror"));
    }

    /** Whatever the readers of Things return counts, since a number or a text could be a total or an owner. */
    private static boolean mayReturnThingData(JavaMethod method) {
        return method.getOwner().getPackageName().matches("dev.wotdir.store.(read|cache|log|history)")
                ? !method.getRawReturnType().isEquivalentTo(void.class)
                : method.getReturnType().getAllInvolvedRawTypes().stream()
                        .map(JavaClass::getName)
                        .anyMatch(THING_DATA::contains);
    }

    private static boolean readsWithoutVisibility(JavaAccess<?> access) {
        if (access.getOriginOwner().getPackageName().startsWith("dev.wotdir.store")) {
            return false;
        }
        return isTo(access, Visibility.class, "ALL")
                || (isStorage(access.getTargetOwner())
                        && access.getTarget().resolveMember().orElse(null) instanceof JavaMethod method
                        && mayReturnThingData(method)
                        && method.getRawParameterTypes().stream()
                                .noneMatch(type -> type.isEquivalentTo(Visibility.class)));
    }

    private static boolean makesVisibility(JavaAccess<?> access) {
        return isTo(access, Visibility.class, "<init>");
    }

    @Test
    void everyReadOfStoredThingsTakesAVisibilityOrIsListed() {
        assertThat(accesses(CLASSES, VisibilityArchitectureTest::readsWithoutVisibility))
                .containsExactlyInAnyOrderElementsOf(listedIn(SHARED_READS));
    }

    @Test
    void onlyGrantsMakeAVisibility() {
        assertThat(accesses(CLASSES, VisibilityArchitectureTest::makesVisibility))
                .containsExactly("Grants: Visibility.<init>");
    }

    @Test
    void whoeverActsWithoutACallersGrantsIsListed() {
        Predicate<JavaAccess<?>> grantsItself = access -> !access.getOriginOwner()
                        .getPackageName()
                        .equals("dev.wotdir.access")
                && (isTo(access, Caller.class, "anyone")
                        || Stream.of("ALL", "DEFAULT", "to", "parse")
                                .anyMatch(member -> isTo(access, Grants.class, member))
                        || Stream.of(Grants.class, Caller.Known.class, Caller.Anonymous.class, Caller.DemoLoader.class)
                                .anyMatch(type -> isTo(access, type, "<init>")));

        assertThat(accesses(CLASSES, grantsItself)).containsExactlyInAnyOrderElementsOf(listedIn(GRANTS_MADE));
    }

    /** SQL could return Things as plain rows, which the rules above would not notice. */
    @Test
    void fewClassesOutsideTheStoreNameATableOfThings() throws IOException {
        Pattern table = Pattern.compile(
                "(FROM|JOIN) (thing|live_thing|lease|digest|change|history)\\b|from (Thing|Change)Entity");
        List<String> naming = new ArrayList<>();
        try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                if (!file.startsWith("src/main/java/dev/wotdir/store")
                        && table.matcher(Files.readString(file)).find()) {
                    naming.add(file.getFileName().toString());
                }
            }
        }

        assertThat(naming).containsExactlyInAnyOrder("HarvestedThingStore.java", "NamespaceStore.java");
    }

    /** Each way to get around the rules. */
    record Careless(ThingReader reader, ThingCache cache, ChangeLog log) {
        List<Object> read(ThingId id) {
            Function<Long, Object> byReference = log::after;
            return List.of(
                    reader.find(id), cache.find(Visibility.ALL, id), byReference, new Visibility(Set.of("other")));
        }
    }

    @Test
    void theRulesFindAReadWithoutTheCallersVisibility() {
        JavaClasses careless = new ClassFileImporter().importClasses(Careless.class);

        assertThat(accesses(careless, VisibilityArchitectureTest::readsWithoutVisibility))
                .map(access -> access.replaceFirst(".*: ", ""))
                .containsExactlyInAnyOrder("ThingReader.find", "Visibility.ALL", "ChangeLog.after");
        assertThat(accesses(careless, VisibilityArchitectureTest::makesVisibility))
                .hasSize(1);
    }
}
