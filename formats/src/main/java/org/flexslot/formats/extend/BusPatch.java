package org.flexslot.formats.extend;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.Collectors;
import org.flexslot.formats.patch.Tag;
import org.flexslot.formats.patch.Uneditable;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.Timing;
import org.flexslot.model.result.Change;

/** Applies a result's changes to a file. All that leaves goes first, so that its elements can serve at their next places. */
public final class BusPatch {
    private final Edits edits;
    private final Database before;
    private final Database after;
    private final BusEditor editor;
    private final List<Integer> touched;
    private final Map<Integer, Tag> triggerings = new HashMap<>();
    private final Map<Pdu, Tag> oldPdus = new LinkedHashMap<>();
    private final Successors successors;

    private BusPatch(Edits edits, BusEditor editor) {
        this.edits = edits;
        this.editor = editor;
        before = edits.before();
        after = edits.after();
        touched = edits.touchedFrames();
        locateTriggerings();
        oldTouched()
                .forEach(frame -> before.frames()
                        .get(frame)
                        .pdus()
                        .forEach(held -> oldPdus.computeIfAbsent(
                                held.pdu(), pdu -> editor.pduAt(editor.frameOf(triggering(frame)), held))));
        successors = new Successors(
                edits,
                oldPdus.keySet().stream()
                        .filter(pdu -> editor.isMovable(elementOf(pdu)))
                        .collect(Collectors.toCollection(LinkedHashSet::new)));
    }

    /**
     * Returns how many elements of each kind have gone because they referred to what has left.
     *
     * @throws Uneditable if the file cannot take some change
     */
    public static SortedMap<String, Integer> apply(Edits edits, BusEditor editor) {
        BusPatch patch = new BusPatch(edits, editor);
        patch.takeOut();
        patch.changeNodes();
        patch.putIn();
        patch.renumber();
        patch.connect();
        return editor.finish();
    }

    /** Triggerings of one frame on one channel are told apart by their order, which the reader keeps. */
    private void locateTriggerings() {
        Set<Integer> wanted =
                edits.all(Change.OfOldFrame.class).map(Change.OfOldFrame::frame).collect(Collectors.toSet());
        Map<List<Object>, Integer> seen = new HashMap<>();
        for (int index = 0; index < before.frames().size(); index++) {
            Frame frame = before.frames().get(index);
            int namesakes = seen.merge(List.of(frame.name(), frame.channel()), 1, Integer::sum);
            if (wanted.contains(index)) {
                triggerings.put(
                        index,
                        editor.triggerings(frame.channel(), frame.name()).stream()
                                .skip(namesakes - 1L)
                                .findFirst()
                                .orElseThrow(() ->
                                        new Uneditable("the triggering of " + frame.name() + " was not found in it")));
            }
        }
    }

    private List<Integer> oldTouched() {
        return touched.stream().filter(frame -> frame < before.frames().size()).toList();
    }

    private Tag triggering(int frame) {
        return requireNonNull(triggerings.get(frame));
    }

    private Tag elementOf(Pdu old) {
        return requireNonNull(oldPdus.get(old));
    }

    private void takeOut() {
        for (int frame : oldTouched()) {
            Frame was = before.frames().get(frame);
            was.pdus().stream()
                    .filter(held ->
                            after.frames().get(frame).pdus().stream().noneMatch(is -> successors.stays(held, is)))
                    .forEach(held -> editor.unmap(triggering(frame), was.channel(), held, elementOf(held.pdu())));
        }
        oldPdus.forEach((was, element) -> {
            if (!successors.goesOn(was)) {
                editor.drop(element, was);
            }
        });
        successors.predecessors().forEach((is, was) -> {
            editor.keep(is, elementOf(was));
            for (SignalInstance at : was.signals()) {
                if (!is.signals().contains(at)) {
                    editor.takeOut(elementOf(was), at);
                } else if (edits.isRestated(at.signal())) {
                    editor.leaveIn(elementOf(was), at);
                }
            }
        });
    }

    private void changeNodes() {
        Map<String, Integer> nodes = after.nodeIndices();
        edits.all(Change.NodeAdded.class)
                .forEach(added -> addNode(after.nodes().get(requireNonNull(nodes.get(added.node())))));
        edits.all(Change.ParameterChanged.class)
                .forEach(change -> editor.setParameter(change.node(), change.name(), change.to()));
    }

    private void addNode(Node node) {
        editor.addNode(node, before.typicalNode().map(Node::name));
        Map<String, String> copied =
                before.typicalNode().map(Node::sharedParameters).orElse(Map.of());
        node.parameters().forEach((name, value) -> {
            if (!value.equals(copied.get(name))) {
                editor.setParameter(node.name(), name, value);
            }
        });
    }

    private void putIn() {
        successors.predecessors().forEach((is, was) -> {
            is.signals().stream().filter(at -> !was.signals().contains(at)).forEach(at -> editor.put(is, at));
            if (is.bytes() != was.bytes()) {
                editor.resize(is);
            }
        });
        Set<Tag> filled = new HashSet<>();
        for (int index : touched) {
            Frame is = after.frames().get(index);
            if (index >= before.frames().size()) {
                triggerings.put(index, editor.addFrame(is));
            } else if (filled.add(editor.frameOf(triggering(index)))) {
                is.pdus().stream()
                        .filter(held -> before.frames().get(index).pdus().stream()
                                .noneMatch(was -> successors.stays(was, held)))
                        .forEach(held -> editor.map(editor.frameOf(triggering(index)), is, held));
            }
        }
        for (Pdu pdu : edits.excerpt().messages()) {
            pdu.signals().stream().filter(at -> edits.isRestated(at.signal())).forEach(at -> editor.restate(pdu, at));
        }
    }

    private void renumber() {
        int lastStatic = before.cluster().staticSlots();
        int added = after.cluster().staticSlots() - lastStatic;
        edits.all(Change.FrameRenumbered.class)
                .forEach(change ->
                        editor.renumber(triggering(change.frame()), slot -> slot > lastStatic ? slot + added : slot));
    }

    private void connect() {
        Deliveries deliveries = new Deliveries(edits, successors);
        Set<Delivery.Image> images = new LinkedHashSet<>();
        for (int frame : touched) {
            Delivery delivery = deliveries.of(frame);
            editor.connect(triggering(frame), delivery);
            images.addAll(deliveries.imagesIn(delivery));
        }
        images.forEach(editor::forward);
        successors.predecessors().forEach((is, was) -> {
            if (asksMore(is.timing(), was.timing())) {
                editor.retime(is);
            }
        });
    }

    /** What a PDU's sender does stays as it is, unless that is no longer enough. */
    private static boolean asksMore(Timing is, Timing was) {
        return is.isCyclic()
                ? !was.isCyclic() || is.period() < was.period()
                : was.isCyclic() || (is.leastGap() > 0 && is.leastGap() != was.leastGap());
    }
}
