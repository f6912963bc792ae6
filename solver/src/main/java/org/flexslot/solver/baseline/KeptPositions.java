package org.flexslot.solver.baseline;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexslot.model.Channel;
import org.flexslot.model.Profile;
import org.flexslot.model.Role;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Ecu;
import org.flexslot.model.problem.ImageOrder;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.PlacementTable;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.problem.Spacing;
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
    private final OldPositions baseline;
    private final Profile profile;
    private final ImageOrder imageOrder;
    /** By channel, the assignment with every undecided ECU on it: the most that its images can be needed for. */
    private final List<Assignment> widest;

    private final PlacementTable kept;
    private final List<KeySlot> keySlots = new ArrayList<>();
    private final List<Move> moves = new ArrayList<>();
    private final BitSet moved = new BitSet();

    KeptPositions(Network network, OldPositions baseline) {
        this.network = network;
        this.baseline = baseline;
        profile = network.bus().profile();
        imageOrder = new ImageOrder(network.bus());
        Instance instance = Instance.of(network);
        BitSet all = new BitSet();
        all.set(0, instance.freeEcus().length);
        widest = List.of(instance.assignment(new BitSet()), instance.assignment(all));
        kept = new PlacementTable(network);
    }

    BaselineFit fit() {
        for (KeySlot key : baseline.keySlots()) {
            if (network.canHaveKeySlot(key.ecu())
                    && network.bus().channels().stream().noneMatch(channel -> profile.isReserved(channel, key.slot()))
                    && keySlots.stream().noneMatch(other -> other.slot() == key.slot())) {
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
        } else if (profile.isReserved(p.channel(), p.slot())) {
            return "its slot is now reserved";
        } else if (profile.hasPdus() && p.offset() % 8 != 0) {
            return "it does not start on a byte";
        } else if (profile.updateBits()
                && (p.updateBit() < 0
                        || p.updateBit() >= network.bus().payloadBits()
                        || (p.updateBit() >= p.offset() && p.updateBit() < p.offset() + transmission.bits()))) {
            return "it has no update bit of its own there";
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

    /** An image cannot outlast its original, nor a fault-tolerant signal its twin, nor a copy the others. */
    private void dropDependants() {
        int before = moves.size();
        for (Placement p : kept.toList()) {
            Placement opposite = kept.opposite(p);
            if (p.isImage()
                    && (opposite == null || !imageOrder.holds(network.transmission(p.transmission()), opposite, p))) {
                drop(p, opposite == null ? "its original moved" : "it does not follow its original in time");
            } else if (!isEvenlySpaced(p)) {
                drop(p, "its places in a cycle must be evenly spaced");
            } else if (network.transmission(p.transmission()).faultTolerant()
                    && (opposite == null || !p.samePosition(opposite))) {
                drop(p, "it is fault-tolerant, and needs one position on both channels");
            }
        }
        if (moves.size() > before) {
            dropDependants();
        }
    }

    private boolean isEvenlySpaced(Placement p) {
        Transmission pdu = network.transmission(p.transmission());
        int firstSlot = p.slot() - Spacing.slotsAfterFirst(network.bus(), pdu.copies(), pdu.copy());
        return pdu.copies() == 1
                || IntStream.range(0, pdu.copies()).allMatch(copy -> {
                    Placement other = kept.get(p.transmission() - pdu.copy() + copy, p.channel());
                    return other != null
                            && other.slot() == firstSlot + Spacing.slotsAfterFirst(network.bus(), pdu.copies(), copy);
                });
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
