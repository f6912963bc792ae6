package org.flexslot.formats.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.flexslot.formats.source.NodeNames;
import org.flexslot.formats.source.Source;
import org.flexslot.model.VariantSet;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Names;

/** Reads who sends and receives a row's signal, and in which variants. */
final class NodeCells {
    private final Cells cells;
    private final Matrix matrix;
    private final Source source;
    private final Map<String, String> spellings = new HashMap<>();

    /** By cell, which repeat far more often than they differ. */
    private final Map<String, List<String>> senderLists = new HashMap<>();

    private final Map<String, List<String>> receiverLists = new HashMap<>();
    private final Map<String, VariantSet> variantSets = new HashMap<>();

    /** Takes the known ECUs, which tell a receiver with a space in its name from two receivers. */
    NodeCells(Cells cells, Matrix matrix, Collection<String> known, Source source) {
        this.cells = cells;
        this.matrix = matrix;
        this.source = source;
        known.forEach(this::ecu);
        source.signals().forEach(earlier -> spellings.putIfAbsent(Names.fold(earlier.sender()), earlier.sender()));
    }

    List<String> senders(Sheet.Row row) {
        List<String> listed = senderLists.computeIfAbsent(
                cells.text(row, Field.SENDER), cell -> nodes(Names.split(cell, name -> !name.isEmpty()), row));
        return withMarked(listed, matrix.senders(row));
    }

    List<String> receivers(Sheet.Row row) {
        List<String> listed = receiverLists.computeIfAbsent(cells.raw(row, Field.RECEIVERS), cell -> {
            List<String> names = Names.split(cell, name -> isKnown(name) || NodeNames.meansEverybody(name));
            if (names.stream().noneMatch(name -> NodeNames.meansEverybody(name) && !isKnown(name))) {
                return nodes(names.stream().flatMap(this::splitAtSlashes).toList(), row);
            } else if (names.size() > 1) {
                cells.refuse(
                        row,
                        Field.RECEIVERS,
                        Errors.quote(cell) + " names every ECU and something more",
                        "Write all alone, or list the receivers");
            }
            source.notice(row.where().file() + ": the receiver " + Errors.quote(cell) + " is taken to mean every ECU");
            return List.of(NodeNames.EVERYBODY);
        });
        return withMarked(listed, matrix.receivers(row));
    }

    /** Empty for a signal that columns of marks put in no variant. */
    Optional<VariantSet> variants(Sheet.Row row) {
        VariantSet listed = variantSets.computeIfAbsent(cells.raw(row, Field.VARIANTS), cell -> {
            List<String> names = Names.split(cell, source::isVariant);
            boolean inAll = names.stream().anyMatch(name -> NodeNames.meansEverybody(name) && !source.isVariant(name));
            return inAll
                    ? VariantSet.NONE
                    : indices(names.stream().filter(name -> !name.equals("-")).toList(), row);
        });
        if (matrix.variantColumns().isEmpty()) {
            return Optional.of(listed);
        }
        return Optional.of(listed.union(indices(matrix.variants(row), row))).filter(set -> !set.isEmpty());
    }

    private VariantSet indices(List<String> variants, Sheet.Row row) {
        return VariantSet.of(variants.stream()
                .mapToInt(name -> source.variant(name, row.where()))
                .toArray());
    }

    /** ESP/EPS is two receivers, unless some signal's sender has that very name. */
    private Stream<String> splitAtSlashes(String name) {
        return isKnown(name) || NodeNames.meansNobody(name) || NodeNames.isUndecided(name)
                ? Stream.of(name)
                : Arrays.stream(name.split("/", -1)).map(String::strip);
    }

    private List<String> withMarked(List<String> listed, List<String> marked) {
        return marked.isEmpty()
                ? listed
                : Stream.concat(listed.stream(), marked.stream().map(this::ecu))
                        .distinct()
                        .toList();
    }

    private List<String> nodes(List<String> names, Sheet.Row row) {
        List<String> nodes = new ArrayList<>();
        for (String name : names) {
            if (NodeNames.isUndecided(name)) {
                source.notice(row.where() + ": " + Errors.quote(name)
                        + " is taken to mean no ECU, here and in later rows. Name the ECU once it is known.");
            } else if (!NodeNames.meansNobody(name) && !nodes.contains(ecu(name))) {
                nodes.add(ecu(name));
            }
        }
        return nodes;
    }

    private boolean isKnown(String name) {
        return spellings.containsKey(Names.fold(name));
    }

    private String ecu(String name) {
        String known = spellings.computeIfAbsent(Names.fold(name), key -> name);
        if (!known.equals(name)) {
            source.notice("the ECU " + Errors.quote(name) + " is taken to be " + Errors.quote(known));
        }
        return known;
    }
}
