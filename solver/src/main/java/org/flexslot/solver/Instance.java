package org.flexslot.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.flexslot.model.Channel;
import org.flexslot.model.Role;
import org.flexslot.model.VariantSet;
import org.flexslot.model.Wiring;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Grouping;
import org.flexslot.model.problem.ImageOrder;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.problem.TakenCells;
import org.flexslot.model.problem.Transmission;

/** A problem with the indices that every algorithm needs. Safe to share between threads. */
public final class Instance {
    private static final int[] SOLE_VARIANT = {0};

    private final Problem problem;
    private final Network network;
    private final BooleanSupplier cancelled;
    private final ImageOrder imageOrder;
    private final TakenCells takenCells;
    private final int[] freeEcus;
    private final int[] freeIndex;
    private final int[] commonEcus;
    private final int[][] bySender;
    private final Map<VariantSet, int[]> variantArrays;
    private final Lazy<long[]> receiverMasks;
    /** By transmission, filled as they are asked for. Threads that race write equal arrays. */
    private final AtomicReferenceArray<int[]> ownVariants;

    private Instance(Instance other, BooleanSupplier cancelled) {
        this.cancelled = cancelled;
        problem = other.problem;
        network = other.network;
        imageOrder = other.imageOrder;
        takenCells = other.takenCells;
        freeEcus = other.freeEcus;
        freeIndex = other.freeIndex;
        commonEcus = other.commonEcus;
        bySender = other.bySender;
        variantArrays = other.variantArrays;
        receiverMasks = other.receiverMasks;
        ownVariants = other.ownVariants;
    }

    public Instance(Problem problem, BooleanSupplier cancelled) {
        this.problem = problem;
        this.network = problem.network();
        this.cancelled = cancelled;
        imageOrder = new ImageOrder(network.bus());
        takenCells = new TakenCells(problem.occupancy());
        variantArrays = new ConcurrentHashMap<>();
        ownVariants = new AtomicReferenceArray<>(network.transmissions().size());
        receiverMasks = new Lazy<>(() -> problem.network().transmissions().stream()
                .mapToLong(sent ->
                        sent.receivers().stream().mapToLong(ecu -> 1L << ecu).reduce(0, (a, b) -> a | b))
                .toArray());
        int ecus = network.ecus().size();
        freeEcus = IntStream.range(0, ecus)
                .filter(e -> network.ecu(e).role() == Role.FREE)
                .toArray();
        commonEcus =
                IntStream.range(0, ecus).filter(e -> network.ecu(e).isCommon()).toArray();
        freeIndex = new int[ecus];
        Arrays.fill(freeIndex, -1);
        for (int i = 0; i < freeEcus.length; i++) {
            freeIndex[freeEcus[i]] = i;
        }
        int[] counts = new int[ecus];
        for (Transmission transmission : network.transmissions()) {
            counts[transmission.sender()]++;
        }
        bySender = new int[ecus][];
        Arrays.setAll(bySender, e -> new int[counts[e]]);
        for (int s = network.transmissions().size() - 1; s >= 0; s--) {
            int sender = network.transmission(s).sender();
            bySender[sender][--counts[sender]] = s;
        }
    }

    public static Instance of(Network network) {
        return of(Problem.of(network));
    }

    public static Instance of(Problem problem) {
        return new Instance(problem, () -> false);
    }

    /** The same indices, for work that can be called off. */
    public Instance cancelledBy(BooleanSupplier flag) {
        return new Instance(this, flag);
    }

    /** Another problem, whose work is called off along with this one's. */
    public Instance with(Problem other) {
        return new Instance(other, cancelled);
    }

    /** The instance whose transmissions a schedule with these PDUs places. */
    public Instance groupedBy(Grouping grouping) {
        return problem.loose().count() == 0 || grouping.groups().isEmpty() ? this : with(grouping.applyTo(problem));
    }

    public boolean isCancelled() {
        return cancelled.getAsBoolean();
    }

    public TakenCells takenCells() {
        return takenCells;
    }

    /** The same signals as one car, without a baseline. */
    public Instance withoutVariants() {
        return with(Problem.of(network.withoutVariants()).withLoose(problem.loose()));
    }

    public Problem problem() {
        return problem;
    }

    public Network network() {
        return network;
    }

    /** Long loops call this, so that a task which is no longer wanted frees its thread. */
    public void checkCancelled() {
        if (cancelled.getAsBoolean()) {
            throw new CancellationException();
        }
    }

    /** The ECUs whose channel the search picks. Searches number them by their position here. */
    public int[] freeEcus() {
        return freeEcus;
    }

    /** The position of an ECU in {@link #freeEcus()}, or -1. */
    public int freeIndex(int ecu) {
        return freeIndex[ecu];
    }

    public int[] commonEcus() {
        return commonEcus;
    }

    public int[] transmissionsOf(int sender) {
        return bySender[sender];
    }

    /** By transmission, a bit for each receiver. Beyond 64 ECUs some share a bit, so it only serves preferences. */
    public long[] receiverMasks() {
        return receiverMasks.get();
    }

    /** How many times it counts in a cycle. The copies of a PDU are transmissions of their own, but a loose signal has none yet. */
    public int timesSent(int transmission) {
        return problem.isLoose(transmission)
                ? network.transmission(transmission).copies()
                : 1;
    }

    /** Its transmissions but for the loose signals. */
    public int[] wholeOf(int sender) {
        return sendsLooseSignals(sender)
                ? Arrays.stream(bySender[sender])
                        .filter(t -> !problem.isLoose(t))
                        .toArray()
                : bySender[sender];
    }

    /** Loose signals come last. */
    public boolean sendsLooseSignals(int ecu) {
        return bySender[ecu].length > 0 && problem.isLoose(bySender[ecu][bySender[ecu].length - 1]);
    }

    /** Whether swapping the channels turns every assignment into an equally good one. */
    public boolean isSymmetric() {
        return freeEcus.length + commonEcus.length == network.ecus().size()
                && !problem.hasBaseline()
                && network.bus().profile().segment().reserved().stream()
                        .allMatch(range -> range.channels() == Wiring.AB);
    }

    /** A sender's demand counts whole slots under protocol 2.1, and frames under 3.0. */
    public int demandPerSlot() {
        return network.bus().protocol().demandPerSlot();
    }

    public ImageOrder imageOrder() {
        return imageOrder;
    }

    /** Whether distinct frames matter, besides slots. */
    public boolean countsFrames() {
        return network.bus().profile().hasPdus() || isShortOfFrames();
    }

    /** Whether each distinct frame takes one of a limited number of buffers. */
    public boolean isShortOfFrames() {
        return network.bus().profile().buffers().areLimited()
                && !network.bus().profile().buffers().reuse();
    }

    public boolean sharesSlotsByCycle() {
        return network.bus().protocol().sharesSlotsByCycle();
    }

    /** The members of a set, as an array shared by all callers. */
    public int[] variantArray(VariantSet set) {
        if (network.variants().size() == 1) {
            return SOLE_VARIANT;
        }
        int[] known = variantArrays.get(set);
        return known != null ? known : variantArrays.computeIfAbsent(set, VariantSet::toArray);
    }

    /** The same for a transmission's own, without hashing the set each time. */
    public int[] variantArray(int transmission) {
        int[] known = ownVariants.get(transmission);
        if (known == null) {
            known = variantArray(network.transmission(transmission).variants());
            ownVariants.set(transmission, known);
        }
        return known;
    }

    /** The assignment that puts these free ECUs on B and the other free ones on A. */
    public Assignment assignment(BitSet freeOnB) {
        List<Wiring> wirings = new ArrayList<>();
        for (int e = 0; e < freeIndex.length; e++) {
            wirings.add(
                    switch (network.ecu(e).role()) {
                        case COMMON, GATEWAY -> Wiring.AB;
                        case PINNED_A -> Wiring.A;
                        case PINNED_B -> Wiring.B;
                        case FREE -> freeOnB.get(freeIndex[e]) ? Wiring.B : Wiring.A;
                    });
        }
        return new Assignment(wirings);
    }

    public BitSet freeOn(Channel channel, Assignment assignment) {
        BitSet set = new BitSet();
        for (int i = 0; i < freeEcus.length; i++) {
            set.set(i, assignment.of(freeEcus[i]).home() == channel);
        }
        return set;
    }
}
