package org.flexslot.formats.source;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.flexslot.model.Limits;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Findings;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.Names;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;

/** What the readers have found in the input files so far. */
public final class Source {
    private final Settings chosen;
    private final List<Path> kept;
    private final Settings stated = new Settings();
    private final Errors errors = new Errors();
    private final Findings findings = new Findings();
    private final List<Signal> signals = new ArrayList<>();
    private final List<String> qualifiers = new ArrayList<>();
    private final List<Pdu> messages = new ArrayList<>();
    private final List<Frame> frames = new ArrayList<>();
    private final Map<String, Node> nodes = new LinkedHashMap<>();
    private final Map<String, Integer> variantByFoldedName = new HashMap<>();
    private final List<String> variants = new ArrayList<>();
    private final List<ColumnUse> columns = new ArrayList<>();
    private final Map<String, String> longNames = new HashMap<>();
    private final List<Original> originals = new ArrayList<>();
    private final BitSet rows = new BitSet();
    private boolean isIncomplete;
    private boolean isOwnDesign;
    private String clusterName = "";
    private Map<String, String> clusterParameters = Map.of();

    /** How a column of a table was taken. */
    public record ColumnUse(String where, String title, String takenAs) {}

    public Source(Settings chosen) {
        this(chosen, List.of());
    }

    /** Takes the files whose frames need not be scheduled, since they are the baseline. */
    public Source(Settings chosen, List<Path> kept) {
        this.chosen = chosen;
        this.kept = kept;
    }

    /** Whether the run has another tool's database as its baseline. */
    public boolean extendsAFile() {
        return !kept.isEmpty();
    }

    /** Takes the file of a {@link Location}. */
    public boolean isKept(String file) {
        return extendsAFile()
                && originals().stream()
                        .map(original -> original.text().path())
                        .anyMatch(path -> path.toString().equals(file) && isKept(path));
    }

    public boolean isKept(Path file) {
        return kept.stream()
                .anyMatch(other -> other.toAbsolutePath()
                        .normalize()
                        .equals(file.toAbsolutePath().normalize()));
    }

    /** What the user gave in flags and the settings file. */
    public Settings chosen() {
        return chosen;
    }

    /** What the input files say of themselves. */
    public Settings stated() {
        return stated;
    }

    public Errors errors() {
        return errors;
    }

    public Findings findings() {
        return findings;
    }

    public void notice(String text) {
        findings.notice(text);
    }

    /**
     * Adds a signal, and returns the index by which PDUs name it.
     *
     * @param qualifier the message that tells it from other signals of its name; empty if its name is to be unique
     */
    public int add(Signal signal, String qualifier) {
        if (signals.size() == Limits.SIGNALS) {
            throw errors.fatal(
                    signal.where(),
                    "the input has more than the limit of " + Limits.SIGNALS + " signals",
                    "Schedule fewer at once");
        }
        signals.add(signal);
        qualifiers.add(qualifier);
        return signals.size() - 1;
    }

    public void add(Pdu message) {
        messages.add(message);
    }

    public void add(Frame frame) {
        frames.add(frame);
    }

    public void add(Node node) {
        nodes.merge(node.name(), node, Node::mergedWith);
    }

    public void add(Original original) {
        originals.add(original);
    }

    public List<Original> originals() {
        return originals;
    }

    /** Notes that a signal is a row of a table. */
    public void markAsRow(int signal) {
        rows.set(signal);
    }

    public boolean isRow(int signal) {
        return rows.get(signal);
    }

    /** Notes that the files refer to elements that none of them has. */
    public void markAsIncomplete() {
        isIncomplete = true;
    }

    public boolean isIncomplete() {
        return isIncomplete;
    }

    public void add(ColumnUse column) {
        columns.add(column);
    }

    /** Notes that a format has had to shorten a name. */
    public void addLongName(String shortened, String name) {
        longNames.put(shortened, name);
    }

    /** The first file's description holds. */
    public void describeCluster(String name, Map<String, String> parameters) {
        if (clusterName.isEmpty() && clusterParameters.isEmpty()) {
            clusterName = name;
            clusterParameters = parameters;
        }
    }

    /** The index of a variant, whatever its letter case. */
    public int variant(String name, Object where) {
        return variantByFoldedName.computeIfAbsent(Names.fold(name), key -> {
            if (variants.size() == Limits.VARIANTS) {
                throw errors.fatal(
                        where,
                        Errors.quote(name) + " is one variant more than the limit of " + Limits.VARIANTS,
                        "Merge variants that have the same signals");
            }
            variants.add(name);
            return variants.size() - 1;
        });
    }

    public boolean isVariant(String name) {
        return variantByFoldedName.containsKey(Names.fold(name));
    }

    public List<Signal> signals() {
        return signals;
    }

    public List<String> qualifiers() {
        return qualifiers;
    }

    public List<Pdu> messages() {
        return messages;
    }

    public List<Frame> frames() {
        return frames;
    }

    public Collection<Node> nodes() {
        return nodes.values();
    }

    public List<String> variants() {
        return variants;
    }

    public List<ColumnUse> columns() {
        return columns;
    }

    public Map<String, String> longNames() {
        return longNames;
    }

    /** Notes that flexslot designed the bus, and so can make its frames and timing anew. */
    public void markAsOwnDesign() {
        isOwnDesign = true;
    }

    public boolean isOwnDesign() {
        return isOwnDesign;
    }

    public String clusterName() {
        return clusterName;
    }

    public Map<String, String> clusterParameters() {
        return clusterParameters;
    }
}
