package org.flexslot.formats.write;

import java.io.IOException;
import java.io.Reader;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.concurrent.ForkJoinTask;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexslot.formats.arxml.ArxmlEditor;
import org.flexslot.formats.arxml.ArxmlSchema;
import org.flexslot.formats.extend.BusPatch;
import org.flexslot.formats.extend.Edits;
import org.flexslot.formats.fibex.FibexEditor;
import org.flexslot.formats.fibex.FibexSchema;
import org.flexslot.formats.patch.Document;
import org.flexslot.formats.patch.Splice;
import org.flexslot.formats.patch.Uneditable;
import org.flexslot.formats.read.Inputs;
import org.flexslot.formats.source.Original;
import org.flexslot.formats.source.StoredSchedule;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Names;
import org.flexslot.model.result.Result;

/**
 * The user's own database with the changes of a result, and what the user should know about it.
 *
 * @param contents by name in the output folder
 */
public record ExtendedFiles(Map<String, AtomicFile.Content> contents, List<String> warnings) {
    static final String FOLDER = "extended/";
    private static final long NANOS_PER_BYTE = 50;

    /** Files of one name from several folders are numbered. */
    public static List<String> names(List<Original> originals) {
        Set<String> taken = new HashSet<>();
        List<String> names = new ArrayList<>();
        for (Original original : originals) {
            String own = Names.clean(original.text().path().getFileName().toString())
                    .replaceFirst("^\\.+", "_")
                    .replace('\\', '_');
            String name = own;
            for (int number = 2; !taken.add(Names.fold(name)); number++) {
                name = own.replaceFirst("(\\.\\w+)?$", "." + number + "$0");
            }
            names.add(FOLDER + name);
        }
        return names;
    }

    /** A cautious guess, so that a time limit can allow for it. */
    public static Duration expectedTime(List<Original> originals) {
        return Duration.ofNanos(
                NANOS_PER_BYTE * originals.stream().mapToLong(Original::bytes).sum());
    }

    /** Nothing for a baseline that flexslot wrote. Where the files cannot take the changes, a warning says why. */
    public static ExtendedFiles of(Result result, StoredSchedule baseline, Set<ResultFiles.Output> outputs) {
        List<Original> originals = baseline.originals();
        Map<String, AtomicFile.Content> contents = new LinkedHashMap<>();
        List<String> warnings = new ArrayList<>();
        String files = Errors.some(originals.stream()
                .map(original -> original.text().path().toString())
                .toList());
        Optional<String> loss =
                originals.stream().flatMap(original -> original.loss().stream()).findFirst();
        boolean isRewritten = !originals.isEmpty()
                && loss.isEmpty()
                && (outputs.contains(ResultFiles.Output.FIBEX) || outputs.contains(ResultFiles.Output.ARXML));
        // One more pass over the files, which another core can make meanwhile.
        ForkJoinTask<List<String>> unread = ForkJoinTask.adapt(
                        () -> Inputs.unread(isRewritten ? originals : List.of()).counts())
                .fork();
        if (!originals.isEmpty() && outputs.contains(ResultFiles.Output.EXTENDED)) {
            try {
                if (loss.isPresent() || !result.extendsABus()) {
                    throw new Uneditable(loss.orElse("only the positions of its signals are kept"));
                } else if (result.network().variants().size() > 1) {
                    throw new Uneditable(
                            "it is one car, and the input has several variants. Extend it once for each, with the rows of that one");
                }
                Edits edits = Edits.of(result, baseline.baseline().bus());
                List<List<Splice>> splices = splices(originals, edits, warnings);
                List<String> names = names(originals);
                IntStream.range(0, names.size())
                        .forEach(file -> contents.put(
                                names.get(file),
                                out -> Splice.copy(originals.get(file).text(), splices.get(file), out)));
            } catch (Uneditable e) {
                warnings.add(files + " is not written to " + FOLDER + ", since " + e.getMessage()
                        + ". The other files have the whole result.");
            }
        }
        if (isRewritten) {
            List<String> lacking = unread.join();
            warnings.add("the network.* files are written anew, without the ids and package paths of " + files
                    + (lacking.isEmpty() ? "" : ", and without " + String.join(", ", lacking))
                    + (contents.isEmpty() ? "." : ". Take " + FOLDER + " to your tools: it has all of that."));
        }
        return new ExtendedFiles(contents, warnings);
    }

    /** By file. The parsed files are dropped before any is written, which spares memory. */
    private static List<List<Splice>> splices(List<Original> originals, Edits edits, List<String> warnings) {
        if (edits.changes().isEmpty()) {
            return Collections.nCopies(originals.size(), List.of());
        }
        boolean isArxml = originals.get(0).format() == Original.Format.ARXML;
        List<Document> documents = new ArrayList<>();
        try {
            for (Original original : originals) {
                try (Reader text = original.text().reader()) {
                    documents.add(new Document(text, isArxml ? ArxmlSchema.ORDER : FibexSchema.ORDER));
                }
            }
            SortedMap<String, Integer> lost = BusPatch.apply(
                    edits, isArxml ? new ArxmlEditor(documents, edits) : new FibexEditor(documents.get(0), edits));
            if (!lost.isEmpty()) {
                warnings.add("in " + FOLDER + ", check what depended on the old places of moved signals: "
                        + lost.entrySet().stream()
                                .map(kind -> kind.getValue() + " " + kind.getKey())
                                .collect(Collectors.joining(", "))
                        + ".");
            }
            return IntStream.range(0, originals.size())
                    .mapToObj(file -> documents
                            .get(file)
                            .splices(originals.get(file).text().charset()))
                    .toList();
        } catch (IOException e) {
            throw new Uneditable("it cannot be read again (" + e.getMessage() + ")", e);
        } catch (Uneditable e) {
            throw e;
        } catch (RuntimeException e) {
            // A file of an unforeseen shape must not cost the search's result.
            throw new Uneditable("flexslot has failed on it (" + e + "; please report this)", e);
        }
    }
}
