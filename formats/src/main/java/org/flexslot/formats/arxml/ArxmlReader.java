package org.flexslot.formats.arxml;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.flexslot.formats.source.Original;
import org.flexslot.formats.source.Settings;
import org.flexslot.formats.source.Source;
import org.flexslot.formats.source.TextFile;
import org.flexslot.formats.xml.OwnNotes;
import org.flexslot.model.VariantSet;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Names;

/** Reads ARXML files as one system: a FlexRay cluster with its schedule, or CAN clusters as a source of PDUs. */
public final class ArxmlReader {
    private static final Pattern ROOT =
            Pattern.compile("(?s)\\s*(?:<\\?.*?\\?>\\s*|<!--.*?-->\\s*|<!DOCTYPE[^>]*>\\s*)*+<(?:\\w+:)?AUTOSAR\\b");

    private final Source source;
    private final ParsedSystem system;
    private final List<Path> files = new ArrayList<>();

    /** Takes what is parsed already, and leaves there what it adds. */
    public ArxmlReader(Source source, ParsedSystem system) {
        this.source = source;
        this.system = system;
    }

    public static boolean recognises(TextFile file) {
        return file.start().strip().startsWith("<")
                && (Names.fold(file.path().toString()).endsWith(".arxml")
                        || ROOT.matcher(file.start()).lookingAt());
    }

    /** References may lead into other files, so they are followed only at the end. An export of flexslot stands alone. */
    public void add(TextFile file) {
        file.file().requireWithinLimit();
        if (!system.files.contains(file.path())) {
            ArxmlModel model = new ArxmlModel();
            model.parse(file, source.errors());
            if (model.isOwn()) {
                read(model, List.of(file.path()));
                return;
            }
            system.add(file.path(), model);
        }
        files.add(file.path());
        source.add(Original.of(file, Original.Format.ARXML));
    }

    public void finish() {
        if (!files.isEmpty()) {
            read(system.model, files);
        }
    }

    private void read(ArxmlModel model, List<Path> paths) {
        String names = paths.stream().map(Path::toString).collect(Collectors.joining(", "));
        if (model.isOwn()) {
            OwnNotes.state(model.notes, source, paths.get(0));
        }
        source.stated().set(Settings.Key.PROFILE, "autosar", names);
        List<Entity> chosen = choose(model, names);
        String variant = model.notes.getOrDefault("variant", "");
        new ArxmlClusters(
                        model,
                        source,
                        variant.isEmpty() ? VariantSet.NONE : VariantSet.of(source.variant(variant, names)),
                        chosen)
                .read(names);
        source.findings()
                .notice(
                        names,
                        model.varying.stream()
                                .filter(entity ->
                                        !entity.top().kind().endsWith("-CLUSTER") || chosen.contains(entity.top()))
                                .map(Entity::shortName)
                                .distinct()
                                .toList(),
                        "element(s) have a variation point, which is ignored. All post-build variants count as one car, so alternatives that share a slot or bits are reported as faults; export each variant on its own to check it");
        if (!model.missing().isEmpty()) {
            source.markAsIncomplete();
        }
        source.findings()
                .notice(
                        names,
                        model.missing(),
                        "element(s) are referred to and in none of the files, so what needs them is left out");
    }

    private List<Entity> choose(ArxmlModel model, String names) {
        List<Entity> all = model.ofKind("-CLUSTER");
        List<Entity> usable = all.stream()
                .filter(cluster -> cluster.kind().matches("(FLEXRAY|CAN|J-1939|TTCAN)-CLUSTER"))
                .toList();
        List<Entity> flexRay = usable.stream().filter(ArxmlClusters::isFlexRay).toList();
        List<String> wanted = source.chosen()
                .get(Settings.Key.CLUSTER)
                .map(entry -> Names.split(Names.fold(entry.value()), name -> false))
                .orElse(List.of());
        List<Entity> chosen = !wanted.isEmpty()
                ? usable.stream()
                        .filter(cluster -> wanted.contains(Names.fold(model.name(cluster))))
                        .toList()
                : flexRay.isEmpty() ? usable : flexRay;
        if (usable.isEmpty()) {
            throw source.errors()
                    .fatal(
                            names,
                            "there is no FlexRay or CAN cluster",
                            "Add the file of the system description that has it");
        } else if (chosen.size() < wanted.size()
                || chosen.stream().filter(ArxmlClusters::isFlexRay).count() > 1) {
            throw source.errors()
                    .fatal(
                            names,
                            "the clusters are "
                                    + Errors.some(
                                            usable.stream().map(model::name).toList()),
                            "Choose one FlexRay cluster, and any CAN ones, with --cluster NAME,NAME");
        }
        source.findings()
                .notice(
                        names,
                        all.stream()
                                .filter(cluster -> !chosen.contains(cluster))
                                .map(model::name)
                                .toList(),
                        "other cluster(s) are not read (--cluster takes FlexRay and CAN ones)");
        return chosen;
    }
}
