package org.flexslot.solver.baseline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Baseline;
import org.flexslot.model.problem.Ecu;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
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

    private final @Nullable Placement[] kept;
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
        kept = new Placement[2 * network.signals().size()];
    }

    BaselineFit fit() {
        for (KeySlot key : baseline.keySlots()) {
            if (network.ecu(key.ecu()).isCommon() && keySlots.stream().noneMatch(other -> other.slot() == key.slot())) {
                keySlots.add(key);
            }
        }
        for (Placement placement : baseline.placements()) {
            String objection = objection(placement);
            if (objection == null) {
                kept[index(placement.signal(), placement.channel())] = placement;
            } else {
                moves.add(new Move(placement, objection));
                moved.set(placement.signal());
            }
        }
        dropDependants();
        for (boolean images : List.of(false, true)) {
            for (Channel channel : Channel.BOTH) {
                remaining()
                        .filter(p -> p.channel() == channel && (images || !p.isImage()))
                        .collect(Collectors.groupingBy(Placement::slot, TreeMap::new, Collectors.toList()))
                        .values()
                        .forEach(this::resolveConflicts);
                dropDependants();
            }
        }
        moves.sort(Comparator.comparing(Move::from, Placement.BY_SIGNAL));
        return new BaselineFit(new Problem(network, keySlots, remaining().toList()), moves);
    }

    private @Nullable String objection(Placement p) {
        Transmission signal = network.signal(p.signal());
        Ecu sender = network.ecu(signal.sender());
        if (kept[index(p.signal(), p.channel())] != null) {
            return "the baseline sends it twice on this channel";
        } else if (p.isImage() && sender.isCommon()) {
            return sender.name() + " is now on both channels, and sends it itself";
        } else if (p.isImage() && isWired(signal.sender(), p.channel())) {
            return sender.name() + " is now on this channel";
        } else if (p.isImage()
                && network.neededOn(
                                p.channel(),
                                signal,
                                widest.get(p.channel().other().index()))
                        .isEmpty()) {
            return "its earlier receivers on this channel no longer need it";
        } else if (!p.isImage() && p.sender() != signal.sender()) {
            return "it is now sent by " + sender.name();
        } else if (!p.isImage() && !isWired(signal.sender(), p.channel())) {
            return sender.name() + " is no longer on channel " + p.channel();
        } else if (p.cycle() < signal.firstCycle() || p.cycle() >= signal.endCycle()) {
            return "its period or window no longer allows cycle " + p.cycle();
        } else if (p.offset() > network.bus().payloadBits() - signal.bits()) {
            return "it no longer fits the frame there";
        }
        return keySlots.stream()
                .filter(key -> key.slot() == p.slot() && areRivals(key.ecu(), p.sender()))
                .map(key -> "this is the key slot of " + network.ecu(key.ecu()).name()
                        + ", which now shares a variant with its sender")
                .findFirst()
                .orElse(null);
    }

    private boolean isWired(int ecu, Channel channel) {
        return widest.get(channel.index()).of(ecu).reaches(channel)
                && network.ecu(ecu).role() != Ecu.Role.FREE;
    }

    private boolean areRivals(int first, int second) {
        return first != second && network.presence(first).intersects(network.presence(second));
    }

    /** An image cannot outlast its original, nor a fault-tolerant signal its twin. */
    private void dropDependants() {
        for (Placement p : remaining().toList()) {
            Placement opposite = kept[index(p.signal(), p.channel().other())];
            if (p.isImage() && (opposite == null || !p.follows(opposite))) {
                drop(p, "its original moved");
            } else if (network.signal(p.signal()).faultTolerant() && (opposite == null || !p.samePosition(opposite))) {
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
            int signal = inSlot.get(i).signal();
            weights[i] = moved.get(signal) || baseline.changed().contains(signal) ? 1 : UNCHANGED_WEIGHT;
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
                                    + network.signal(rival.signal()).name());
        });
    }

    private boolean contestSlot(Placement a, Placement b) {
        return areRivals(a.sender(), b.sender())
                && (!network.bus().protocol().sharesSlotsByCycle() || (cycles(a) & cycles(b)) != 0);
    }

    private long cycles(Placement p) {
        return Cycles.of(network.signal(p.signal()).period(), p.cycle());
    }

    private void drop(Placement p, String reason) {
        kept[index(p.signal(), p.channel())] = null;
        moves.add(new Move(p, reason));
        moved.set(p.signal());
    }

    private Stream<Placement> remaining() {
        return Arrays.stream(kept).filter(Objects::nonNull);
    }

    private static int index(int signal, Channel channel) {
        return 2 * signal + channel.index();
    }
}
