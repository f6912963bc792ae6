package org.flexslot.solver.baseline;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.flexslot.model.Channel;
import org.flexslot.model.Role;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Baseline;
import org.flexslot.model.problem.Ecu;
import org.flexslot.model.problem.ImageOrder;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.PlacementTable;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.problem.Transmission;
import org.flexslot.model.schedule.Move;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.SlotCheck;
import org.flexslot.solver.Instance;
import org.jspecify.annotations.Nullable;

/** Sifts a baseline's positions: first those that break a rule alone, then the fewest that end all conflicts. */
final class KeptPositions {
    /** One unchanged signal outweighs all the changed ones that a slot can hold. */
    private static final long UNCHANGED_WEIGHT = 1L << 20;

    private final Network network;
    private final Baseline baseline;
    /** By channel, the assignment with every undecided ECU on it: the most that its images can be needed for. */
    private final List<Assignment> widest;

    private final PlacementTable kept;
    private final List<KeySlot> keySlots = new ArrayList<>();
    private final List<Move> moves = new ArrayList<>();
    private final BitSet moved = new BitSet();

    KeptPositions(Network network, Baseline baseline) {
        this.network = network;
        this.baseline = baseline;
        Instance instance = Instance.of(network);
        BitSet all = new BitSet();
        all.set(0, instance.freeEcus().length);
        widest = List.of(instance.assignment(new BitSet()), instance.assignment(all));
        kept = new PlacementTable(network);
    }

    BaselineFit fit() {
        for (KeySlot key : baseline.keySlots()) {
            if (network.canHaveKeySlot(key.ecu()) && keySlots.stream().noneMatch(other -> other.slot() == key.slot())) {
                keySlots.add(key);
            }
        }
        for (Placement placement : baseline.placements()) {
            String objection = objection(placement);
            if (objection == null) {
                kept.put(placement);
            } else {
                moves.add(new Move(placement, objection));
                moved.set(placement.transmission());
            }
        }
        dropDependants();
        for (boolean images : List.of(false, true)) {
            for (Channel channel : Channel.BOTH) {
                kept.toList().stream()
                        .filter(p -> p.channel() == channel && (images || !p.isImage()))
                        .collect(Collectors.groupingBy(Placement::slot, TreeMap::new, Collectors.toList()))
                        .values()
                        .forEach(this::resolveConflicts);
                dropDependants();
            }
        }
        moves.sort(Comparator.comparing(Move::from, Placement.BY_TRANSMISSION));
        return new BaselineFit(new Problem(network, keySlots, kept.toList()), moves);
    }

    private @Nullable String objection(Placement p) {
        Transmission transmission = network.transmission(p.transmission());
        Ecu sender = network.ecu(transmission.sender());
        if (kept.get(p.transmission(), p.channel()) != null) {
            return "the baseline sends it twice on this channel";
        } else if (p.isImage() && sender.isCommon()) {
            return sender.name() + " is now on both channels, and sends it itself";
        } else if (p.isImage() && isWired(transmission.sender(), p.channel())) {
            return sender.name() + " is now on this channel";
        } else if (p.isImage()
                && network.neededOn(
                                p.channel(),
                                transmission,
                                widest.get(p.channel().other().index()))
                        .isEmpty()) {
            return "its earlier receivers on this channel no longer need it";
        } else if (!p.isImage() && p.sender() != transmission.sender()) {
            return "it is now sent by " + sender.name();
        } else if (!p.isImage() && !isWired(transmission.sender(), p.channel())) {
            return sender.name() + " is no longer on channel " + p.channel();
        } else if (p.cycle() < transmission.firstCycle() || p.cycle() >= transmission.endCycle()) {
            return "its period or window no longer allows cycle " + p.cycle();
        } else if (p.offset() > network.bus().payloadBits() - transmission.bits()) {
            return "it no longer fits the frame there";
        }
        return keySlots.stream()
                .filter(key -> key.slot() == p.slot() && network.areRivals(key.ecu(), p.sender()))
                .map(key -> "this is the key slot of " + network.ecu(key.ecu()).name()
                        + ", which now shares a variant with its sender")
                .findFirst()
                .orElse(null);
    }

    private boolean isWired(int ecu, Channel channel) {
        return widest.get(channel.index()).of(ecu).reaches(channel)
                && network.ecu(ecu).role() != Role.FREE;
    }

    /** An image cannot outlast its original, nor a fault-tolerant signal its twin. */
    private void dropDependants() {
        for (Placement p : kept.toList()) {
            Placement opposite = kept.opposite(p);
            if (p.isImage() && (opposite == null || !ImageOrder.holds(opposite, p))) {
                drop(p, "its original moved");
            } else if (network.transmission(p.transmission()).faultTolerant()
                    && (opposite == null || !p.samePosition(opposite))) {
                drop(p, "it is fault-tolerant, and needs one position on both channels");
            }
        }
    }

    private void resolveConflicts(List<Placement> inSlot) {
        Assignment assignment = widest.get(inSlot.get(0).channel().index());
        if (SlotCheck.check(network, new Schedule(assignment, List.of(), inSlot))
                .isEmpty()) {
            return;
        }
        BitSet[] conflicts = new BitSet[inSlot.size()];
        long[] weights = new long[inSlot.size()];
        for (int i = 0; i < conflicts.length; i++) {
            int transmission = inSlot.get(i).transmission();
            weights[i] = moved.get(transmission) || baseline.changed().contains(transmission) ? 1 : UNCHANGED_WEIGHT;
            conflicts[i] = new BitSet();
            for (int j = 0; j < i; j++) {
                if (contestSlot(inSlot.get(i), inSlot.get(j))
                        || SlotCheck.collide(network, assignment, inSlot.get(i), inSlot.get(j))) {
                    conflicts[i].set(j);
                    conflicts[j].set(i);
                }
            }
        }
        BitSet cover = VertexCover.of(conflicts, weights);
        cover.stream().forEach(i -> {
            Placement rival = inSlot.get(
                    conflicts[i].stream().filter(j -> !cover.get(j)).findFirst().orElse(conflicts[i].nextSetBit(0)));
            drop(
                    inSlot.get(i),
                    contestSlot(inSlot.get(i), rival)
                            ? "its sender can no longer share this slot with " + network.senderName(rival.sender())
                            : "it would now share bits with "
                                    + network.transmission(rival.transmission()).name());
        });
    }

    private boolean contestSlot(Placement a, Placement b) {
        return network.areRivals(a.sender(), b.sender()) && (network.ownedCycles(a) & network.ownedCycles(b)) != 0;
    }

    private void drop(Placement p, String reason) {
        kept.remove(p);
        moves.add(new Move(p, reason));
        moved.set(p.transmission());
    }
}
