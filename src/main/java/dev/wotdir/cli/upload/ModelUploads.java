package dev.wotdir.cli.upload;

import dev.wotdir.Refusal;
import dev.wotdir.cli.io.LocalModels;
import dev.wotdir.cli.io.LocalModels.ModelFile;
import dev.wotdir.cli.remote.RemoteDirectory;
import dev.wotdir.cli.terminal.Terminal;
import dev.wotdir.runtime.Daemons;
import dev.wotdir.td.model.Composition;
import dev.wotdir.td.model.IgnoredTerms;
import dev.wotdir.td.model.Model;
import dev.wotdir.td.model.ModelNames;
import dev.wotdir.td.schema.ModelValidator;
import dev.wotdir.td.sdf.SdfConverter;
import dev.wotdir.td.sdf.SdfFile;
import dev.wotdir.uri.Percent;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Stores the Thing Models and SDF files of an import, each after those that it refers to. */
public final class ModelUploads {
    private static final int MAX_WORKERS = 4;

    private final Destination destination;
    private final Terminal terminal;
    private final ImportReport report;
    private final Map<String, List<ModelFile>> byName = new LinkedHashMap<>();
    private final Set<String> used = new LinkedHashSet<>();
    private final Map<String, Set<String>> needs = new HashMap<>();
    private final Map<String, List<String>> warnings = new LinkedHashMap<>();
    private final Set<String> likelyUrls = new TreeSet<>();
    private final AtomicInteger sent = new AtomicInteger();
    private final LocalModels local = new LocalModels(file -> used.add(file.name()));

    public ModelUploads(Destination destination, ImportReport report, Terminal terminal) {
        this.destination = destination;
        this.report = report;
        this.terminal = terminal;
    }

    public void add(ModelFile file) {
        byName.computeIfAbsent(file.name(), name -> new ArrayList<>()).add(file);
    }

    /** Checks and sends the models that were added. */
    public void finish() {
        List<ModelFile> readable =
                passing(byName.values().stream().flatMap(List::stream).toList(), this::register);
        List<ModelFile> sound = passing(readable, this::check);
        printRemarks();
        Map<String, Integer> levels = new HashMap<>();
        Map<Integer, List<ModelFile>> byLevel = sound.stream()
                .collect(Collectors.groupingBy(file -> level(file.name(), levels), TreeMap::new, Collectors.toList()));
        ExecutorService workers = Executors.newFixedThreadPool(
                Math.min(MAX_WORKERS, destination.workers()), Daemons.named("wotdir-import"));
        try {
            for (List<ModelFile> level : byLevel.values()) {
                List<Future<?>> running = new ArrayList<>();
                level.forEach(file -> running.add(workers.submit(() -> upload(file, sound.size()))));
                running.forEach(ModelUploads::await);
            }
        } finally {
            workers.shutdownNow();
        }
    }

    private void printRemarks() {
        for (List<String> alike : warnings.values()) {
            terminal.remark(alike.get(0) + (alike.size() > 1 ? " (and " + (alike.size() - 1) + " more like it)" : ""));
        }
        for (String url : likelyUrls) {
            terminal.remark("Some references start with " + url + " and end in the name of one of these files."
                    + " To have them lead to the stored models, import with --model-url " + url);
        }
    }

    private void upload(ModelFile file, int total) {
        Outcome outcome = destination.put(file);
        report.reached((double) sent.incrementAndGet() / total);
        boolean refused = outcome.result() == Outcome.Result.REFUSED;
        report.add(file, refused ? Outcome.refused(outcome.reason() + adviceFor(file)) : outcome);
    }

    private String adviceFor(ModelFile file) {
        return needs.getOrDefault(file.name(), Set.of()).stream()
                .filter(other -> file.isSdf() && !other.equals(file.name()))
                .filter(other -> needs.getOrDefault(other, Set.of()).contains(file.name()))
                .findFirst()
                .map(other -> " It and " + other + " refer to each other, so neither can be stored first."
                        + " Move what they share to a third file.")
                .orElse("");
    }

    private List<ModelFile> passing(List<ModelFile> files, Consumer<ModelFile> test) {
        List<ModelFile> passed = new ArrayList<>();
        for (ModelFile file : files) {
            try {
                test.accept(file);
                passed.add(file);
            } catch (Refusal refusal) {
                report.add(file, Outcome.refused(refusal.getMessage()));
            }
        }
        return passed;
    }

    private void register(ModelFile file) {
        if (file.name().equals("-")
                || byName.getOrDefault(file.name(), List.of()).size() > 1) {
            throw Refusal.invalid(
                    "A model is named by its path, so it needs a file of its own, and a path that no other has.");
        }
        ModelNames.require(file.name());
        if (!file.isSdf()) {
            ModelValidator.require(file.json());
        }
        local.add(file);
    }

    /** The directory sees a cycle only in its last model, and would have stored the others by then. */
    private void check(ModelFile file) {
        used.clear();
        if (file.isSdf()) {
            SdfFile sdf = new SdfFile(file.name(), file.json());
            // The directory may have a file that is missing here.
            // The check stops at it, but later references count too.
            if (SdfConverter.check(sdf, local, bytes -> {}).isPresent()) {
                sdf.globalNamesUsed().forEach(local::defining);
            }
        } else {
            Model model = file.model();
            Composition.asFarAsKnown(model, local.asSource(this::noteUrl));
            IgnoredTerms.in(model.json())
                    .forEach(warning -> warnings.computeIfAbsent(warning.description(), any -> new ArrayList<>())
                            .add(file.place() + ": warning: " + warning));
        }
        needs.put(file.name(), Set.copyOf(used));
    }

    private Optional<Model> noteUrl(String url) {
        local.likelyAt(url)
                .map(file -> Percent.encodePath(file.name()))
                .filter(path -> url.endsWith("/" + path))
                .ifPresent(path -> likelyUrls.add(url.substring(0, url.length() - path.length())));
        return Optional.empty();
    }

    /** How many must be stored one after another before it. Models that borrow from each other go in any order. */
    private int level(String name, Map<String, Integer> levels) {
        Integer known = levels.putIfAbsent(name, 0);
        if (known != null) {
            return known;
        }
        int level = 0;
        for (String needed : needs.getOrDefault(name, Set.of())) {
            level = Math.max(level, 1 + level(needed, levels));
        }
        levels.put(name, level);
        return level;
    }

    private static void await(Future<?> upload) {
        try {
            upload.get();
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        } catch (InterruptedException e) {
            throw RemoteDirectory.interrupted(e);
        }
    }
}
