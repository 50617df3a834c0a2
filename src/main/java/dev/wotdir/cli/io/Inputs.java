package dev.wotdir.cli.io;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.CannotStart;
import dev.wotdir.Refusal;
import dev.wotdir.backup.BackupLines;
import dev.wotdir.bytes.Encodings;
import dev.wotdir.bytes.Gzip;
import dev.wotdir.json.DocumentStream;
import dev.wotdir.json.Json;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Reads the documents in files, folders and standard input, however they were saved. */
@RegisterForReflection
@Command
public final class Inputs {
    /** The most that a server can be set to take. */
    public static final int MAX_NESTING = 500;

    public static final int MAX_DOCUMENT_LENGTH = 64 << 20;

    private static final String COLLECTION = "ThingCollection";
    private static final Pattern ARCHIVE = Pattern.compile("(?is).*\\.(zip|7z|tgz|tar|tar\\.(gz|xz|bz2|zst))");
    private static final Pattern JSON_FILE =
            Pattern.compile("(?i)[^.].*\\.(json|jsonld|jsontd|jsontm|jsonl|ndjson|td|tm|sdf)");

    /** A catalogue of the program tmc keeps its index and its attachments in these. */
    private static final Pattern TMC_FOLDER = Pattern.compile("(?s)(.*[/\\\\])?\\.(tmc|attachments)[/\\\\].*");

    @Option(
            names = "--charset",
            paramLabel = "NAME",
            description = "The encoding of files that are not Unicode, such as windows-1252.")
    Optional<Charset> charset;

    /** Receives each document or read error, with the file and line that it came from. */
    public interface Sink {
        void document(String place, String text, DocumentStream.Encoding encoding);

        void unreadable(String place, String why);

        /** {@link #readAll} has come to the end of a file. */
        default void endOfFile() {}
    }

    /** The JSON files in a folder and its subfolders, sorted. Any other source is returned unchanged. */
    public static List<String> files(String source) {
        if (source.equals("-") || !Files.isDirectory(Path.of(source))) {
            return List.of(source);
        }
        try (Stream<Path> files = Files.walk(Path.of(source), FileVisitOption.FOLLOW_LINKS)) {
            List<String> found = files.filter(file -> Files.isRegularFile(file)
                            && JSON_FILE.matcher(file.getFileName().toString()).matches())
                    .filter(file -> !TMC_FOLDER
                            .matcher(Path.of(source).relativize(file).toString())
                            .matches())
                    .map(Path::toString)
                    .sorted()
                    .toList();
            if (found.isEmpty()) {
                throw new CannotStart("The folder " + source + " holds no JSON files.");
            }
            return found;
        } catch (IOException | UncheckedIOException e) {
            throw new CannotStart("The folder " + source + " cannot be read.", e);
        }
    }

    /** A file's path within the source that it was found in, or its name if it is the source. */
    public static String nameOf(String file, String source) {
        Path path = file.equals(source)
                ? Path.of(file).getFileName()
                : Path.of(source).relativize(Path.of(file));
        return String.valueOf(path).replace(File.separatorChar, '/');
    }

    /** Reads the files of all sources, and takes one without any document as unreadable. */
    public void readAll(List<String> sources, Sink sink) {
        for (String file :
                sources.stream().flatMap(source -> files(source).stream()).toList()) {
            if (read(file, sink) != Content.SOMETHING) {
                sink.unreadable(file, "It holds no document.");
            }
            sink.endOfFile();
        }
    }

    /** The whole of a file that is not JSON. */
    public String text(String file) {
        try {
            return Encodings.decode(Files.readAllBytes(Path.of(file)), charset);
        } catch (IOException e) {
            throw Refusal.invalid(whyUnreadable(file, e));
        }
    }

    private static String whyUnreadable(String file, IOException failure) {
        if (failure instanceof NoSuchFileException) {
            return file.contains("\uFFFD") ? "Its name is not valid UTF-8. Rename it." : "There is no such file.";
        }
        if (failure instanceof CharacterCodingException) {
            return "It is not valid UTF-8. Save it as that, or name its encoding with --charset.";
        }
        return failure instanceof ZipException || failure instanceof EOFException
                ? "Its gzip data is cut off or damaged."
                : "It cannot be read.";
    }

    /** What a file held. The sink hears only of {@code SOMETHING}, which may be an error. */
    public enum Content {
        NOTHING,
        EMPTY_ARRAY,
        SOMETHING
    }

    public Content read(String file, Sink sink) {
        boolean byLines = file.matches("(?is).*\\.(jsonl|ndjson)(\\.gz)?");
        try (InputStream bytes = file.equals("-") ? System.in : Files.newInputStream(Path.of(file))) {
            if (ARCHIVE.matcher(file).matches()) {
                throw Refusal.invalid("It is an archive. Unpack it first.");
            }
            DocumentStream documents =
                    new DocumentStream(Gzip.unzipIfNeeded(bytes), charset, byLines, MAX_DOCUMENT_LENGTH);
            boolean isArray = documents.isAtArray();
            var next = documents.next();
            if (next.isEmpty()) {
                return isArray ? Content.EMPTY_ARRAY : Content.NOTHING;
            }
            if (BackupLines.isFirstLine(next.get().text())) {
                throw Refusal.invalid("It is a backup; use wotdir restore.");
            }
            // A page of HTML or YAML is one mistake, and not one for each of its lines.
            for (boolean inOtherText = false; next.isPresent(); next = documents.next()) {
                boolean isOtherText = !byLines && !isArray && !next.get().text().startsWith("{");
                if (!(inOtherText && isOtherText)) {
                    pass(file, next.get(), documents.encoding(), sink);
                }
                inOtherText = isOtherText;
            }
        } catch (IOException e) {
            sink.unreadable(file, whyUnreadable(file, e));
        } catch (Refusal e) {
            sink.unreadable(file, e.getMessage());
        }
        return Content.SOMETHING;
    }

    /** A listing that was saved with {@code format=collection} stands for its members. */
    private static void pass(String file, DocumentStream.Text document, DocumentStream.Encoding encoding, Sink sink) {
        String place = document.line() == 1 ? file : file + ":" + document.line();
        JsonNode head = document.text().contains(COLLECTION)
                ? Json.onlyMembers(document.text(), Set.of("@type", "members"))
                : Json.object();
        if (Json.strings(head.path("@type")).contains(COLLECTION)
                && head.path("members").isArray()) {
            head.path("members").forEach(td -> sink.document(place, Json.text(td), encoding));
        } else {
            sink.document(place, document.text(), encoding);
        }
    }
}
