package org.flexslot.solver.schedule;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexslot.model.Arithmetic;
import org.flexslot.model.Channel;
import org.flexslot.model.VariantSet;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Grouping;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.Score;
import org.flexslot.solver.Instance;
import org.flexslot.solver.Seeds;
import org.flexslot.solver.packing.Bins;
import org.flexslot.solver.packing.EarlyOriginals;
import org.flexslot.solver.packing.Item;
import org.flexslot.solver.packing.Packer;
import org.flexslot.solver.pdu.FirstPdus;
import org.flexslot.solver.slots.Footprint;
import org.jspecify.annotations.Nullable;

/**
 * Builds the schedule of an assignment, around a baseline if there is one. Each channel takes, in this order: key
 * slots and fault-tolerant signals, one-port ECUs, common ECUs, the gateway. So the originals that have images come
 * early, and the gateway is packed knowing where each of them is (rule R4).
 */
public final class ScheduleBuilder {
    /** PDUs are few and long, so more builds gain more than harder packing does. */
    private static final int EFFORT_DIVISOR = 16;

    /** Rebuilds that shift common ECUs' traffic to the shorter channel. */
    private static final int LEVELLING_ATTEMPTS = 2;

    /** Common ECUs get no second go in a later task, so they may take this much more. */
    private static final int MOST_COMMON_EFFORT_FACTOR = 4;

    private final Instance stated;
    private final Grouping firstGrouping;
    /** With the first grouping applied. */
    private final Instance instance;

    private final Network network;
    private final Assignment assignment;
    private final Map<Integer, Packing> packings = new HashMap<>();
    private final int effort;
    private final BuildStyle style;
    private final int commonEffort;
    private final SenderPackers packers;
    private final long seed;
    private final SplittableRandom random;
    /** By signal, the variants that need an image of it. */
    private final VariantSet[] imageVariants;

    private boolean canLevel;
    private @Nullable PartialSchedule latest;

    /**
     * Prepares a build.
     *
     * @param packings one-port ECUs that are packed already; the others are packed here
     * @param effort see {@link Packer#pack}
     */
    public ScheduleBuilder(Instance instance, Assignment assignment, List<Packing> packings, int effort, long seed) {
        this(instance, assignment, packings, BuildStyle.of(instance, effort), seed);
    }

    public ScheduleBuilder(
            Instance stated, Assignment assignment, List<Packing> packings, BuildStyle style, long seed) {
        this.style = style;
        this.stated = stated;
        firstGrouping = FirstPdus.of(stated, assignment);
        instance = stated.groupedBy(firstGrouping);
        network = instance.network();
        this.assignment = assignment;
        packings.forEach(packing -> this.packings.put(packing.ecu(), packing));
        // Each sender is packed at several depths.
        this.effort = instance.countsFrames() ? Arithmetic.ceilDiv(style.effort(), EFFORT_DIVISOR) : style.effort();
        this.commonEffort = commonEffort(instance, this.effort);
        this.seed = seed;
        this.random = new SplittableRandom(seed);
        packers = new SenderPackers(instance, assignment, effort, style.slotPrice(), random);
        imageVariants = new VariantSet[network.transmissions().size()];
        Arrays.setAll(imageVariants, s -> network.forwardedIn(network.transmission(s), assignment));
    }

    public Schedule build() {
        Schedule best = build(0);
        int lean = 0;
        for (int attempt = 0; attempt < LEVELLING_ATTEMPTS && canLevel && effort > 0; attempt++) {
            int excess = best.length(Channel.A) - best.length(Channel.B);
            if (Math.abs(excess) < 2) {
                break;
            }
            lean += excess;
            Schedule levelled = build(lean);
            if (!Score.atBest(stated.problem(), levelled).beats(Score.atBest(stated.problem(), best))) {
                break;
            }
            best = levelled;
        }
        return best;
    }

    /** Of its latest build. */
    public Footprint footprint() {
        return requireNonNull(latest).footprint();
    }

    /** Takes by how many slots channel A is expected to exceed its estimate, relative to B. */
    private Schedule build(int lean) {
        PartialSchedule partial = new PartialSchedule(instance, assignment);
        // The input's order is now and then the better one.
        SpacedPdus.place(partial, effort > 0 && seed % 4 != 0);
        GapFilling.placeOriginals(partial, effort, random);
        List<CommonLoad> commons = CommonLoad.of(partial, style.expected().ofCommonEcus());
        KeySlots.assign(partial, commons);
        if (network.bus().profile().hasPdus() && (!instance.problem().hasBaseline() || style.putsImagesFirst())) {
            Channel.BOTH.forEach(channel -> EarlyGatewaySlots.claim(partial, channel, random));
        }
        Cutting cutting = new Cutting(partial, style, packers, seed);
        for (CommonLoad common : commons) {
            if (instance.sendsLooseSignals(common.ecu())) {
                cutting.placeFaultTolerant(common.ecu(), common.faultTolerant());
            } else {
                partial.packAround(
                        common.ecu(), Channel.BOTH, common.faultTolerant(), packers.ofEcu(Channel.BOTH, null));
            }
        }
        onePortOrder().forEach(ecu -> addOnePort(partial, cutting, ecu));
        int[] length = planFloating(partial, commons, lean);
        commons.forEach(common -> addCommon(partial, cutting, common, length));
        GapFilling.placeImages(partial, effort, random);
        Channel.BOTH.forEach(channel -> addImages(partial, cutting, channel));
        latest = partial;
        Schedule schedule = partial.cut().addTo(partial.toSchedule().withGrouping(firstGrouping), stated.problem());
        return effort == 0 ? schedule : SlotOrder.compact(stated, schedule, random);
    }

    private void addImages(PartialSchedule partial, Cutting cutting, Channel channel) {
        List<Item> images = missingImages(partial, channel);
        if (!cutting.placeImages(channel, images)) {
            partial.packAround(network.gateway(), List.of(channel), images, packers.ofGateway(channel));
        }
    }

    /** ECUs of few variants come last, to share the slots of others; before that, ECUs with images come first. */
    private List<Integer> onePortOrder() {
        int[] ecus = IntStream.range(0, network.ecus().size())
                .filter(ecu -> !network.ecu(ecu).isCommon())
                .toArray();
        Seeds.shuffle(ecus, random);
        boolean[] hasImages = new boolean[network.ecus().size()];
        for (int s = 0; s < imageVariants.length; s++) {
            hasImages[network.transmission(s).sender()] |= isForwarded(s);
        }
        List<Integer> order = Arrays.stream(ecus)
                .boxed()
                .sorted(Comparator.<Integer>comparingInt(
                                ecu -> -network.ecu(ecu).variants().size())
                        .thenComparing(ecu -> !hasImages[ecu]))
                .toList();
        List<Integer> expected = style.expected().demand();
        if (network.variants().size() == 1
                || expected.isEmpty()
                || instance.problem().hasBaseline()) {
            return order;
        }
        int[] slots = expected.stream()
                .mapToInt(demand -> Arithmetic.ceilDiv(demand, instance.demandPerSlot()))
                .toArray();
        return Channel.BOTH.stream()
                .flatMap(channel -> SlotSharing.improve(
                        network,
                        order.stream()
                                .filter(ecu -> assignment.of(ecu).home() == channel)
                                .toList(),
                        slots,
                        random)
                        .stream())
                .toList();
    }

    private void addOnePort(PartialSchedule partial, Cutting cutting, int ecu) {
        Channel channel = assignment.of(ecu).home();
        Packing packing = packings.get(ecu);
        // A packing is made for slots alone, so where frames count it is only one choice.
        if (packing != null && !instance.countsFrames()) {
            lay(partial, packing, channel);
        }
        List<Item> loose = new ArrayList<>();
        for (int s : instance.transmissionsOf(ecu)) {
            if (partial.placement(s, channel) == null) {
                loose.add(partial.afterEarlyImage(Item.original(instance, s)));
            }
        }
        Map<Boolean, List<Item>> byKind = loose.stream()
                .collect(Collectors.partitioningBy(item -> instance.problem().isLoose(item.transmission())));
        List<Item> whole = requireNonNull(byKind.get(false));
        boolean isAChoice = packing != null
                && !instance.sharesSlotsByCycle()
                && packing.placements().stream()
                        .map(Placement::transmission)
                        .toList()
                        .equals(whole.stream().map(Item::transmission).toList());
        // Every other build cuts the loose signals to what the packing leaves.
        if (instance.sendsLooseSignals(ecu) && !(isAChoice && seed % 2 == 0)) {
            cutting.placeOnePort(ecu, channel, loose);
            return;
        }
        partial.packAround(ecu, List.of(channel), whole, (bins, goal) -> {
            packers.ofEcu(List.of(channel), isAChoice ? packing : null).accept(bins, goal);
            if (effort > 0 && !instance.sharesSlotsByCycle()) {
                EarlyOriginals.advance(
                        bins, s -> isForwarded(s) && !network.transmission(s).mayWrap());
            }
        });
        if (instance.sendsLooseSignals(ecu)) {
            cutting.placeOnePort(ecu, channel, requireNonNull(byKind.get(true)));
        }
    }

    /** Gives slot ids to a packing. Under 3.0 its last slot is left out, to be fitted between other senders. */
    private void lay(PartialSchedule partial, Packing packing, Channel channel) {
        Bins bins = EcuPacker.unfold(instance, packing);
        EarlyOriginals.advance(bins, this::isForwarded);
        long[] used = bins.usedCycles();
        int[] slots = new int[!instance.sharesSlotsByCycle() ? used.length : Math.max(0, used.length - 1)];
        Iterator<KeySlot> emptyKeySlot = partial.keySlots().stream()
                .filter(key -> key.ecu() == packing.ecu()
                        && partial.placementsOf(key.ecu()).isEmpty())
                .toList()
                .iterator();
        for (int bin = 0; bin < slots.length; bin++) {
            if (used[bin] != 0) {
                slots[bin] = emptyKeySlot.hasNext()
                        ? emptyKeySlot.next().slot()
                        : partial.owners().firstFree(List.of(channel), packing.ecu(), used[bin]);
                partial.owners().claim(channel, slots[bin], packing.ecu(), used[bin]);
            }
        }
        for (int i = 0; i < bins.size(); i++) {
            if (bins.bin(i) < slots.length) {
                partial.add(network.placement(
                        bins.item(i).transmission(),
                        packing.ecu(),
                        channel,
                        slots[bins.bin(i)],
                        bins.cycle(i),
                        bins.offset(i)));
            }
        }
    }

    /** Corrects the expected lengths by what the ECU really takes. */
    private void addCommon(PartialSchedule partial, Cutting cutting, CommonLoad common, int[] length) {
        common.dealFloating();
        if (instance.sendsLooseSignals(common.ecu())) {
            // The channel that is cut second takes what is left over, so it should be the shorter one.
            cutting.placeCommon(common, length[0] > length[1] ? Channel.A : Channel.B);
        } else if (effort > 0
                && !instance.problem().extendsABus()
                && common.hasFloating()
                && !instance.countsFrames()
                && !instance.sharesSlotsByCycle()) {
            DualChannelPacker.packAround(
                    partial, common, length[0] <= length[1] ? Channel.A : Channel.B, commonEffort, random);
        } else {
            for (Channel channel : Channel.BOTH) {
                partial.packAround(
                        common.ecu(), List.of(channel), common.pending(channel), packers.ofEcu(List.of(channel), null));
            }
        }
        for (Channel channel : Channel.BOTH) {
            length[channel.index()] += partial.owners().demandOf(common.ecu(), channel) - common.demand(channel);
        }
    }

    /** Common ECUs get no second go in a later task, so they take the effort that the packed one-port ECUs leave. */
    private static int commonEffort(Instance instance, int effort) {
        int ofCommonEcus = Arrays.stream(instance.commonEcus())
                .map(ecu -> instance.transmissionsOf(ecu).length)
                .sum();
        return effort
                * Math.min(
                        MOST_COMMON_EFFORT_FACTOR,
                        instance.network().transmissions().size() / Math.max(1, ofCommonEcus));
    }

    /** Gives the slots that floating signals need to whichever channel looks shorter, and returns the expected lengths. */
    private int[] planFloating(PartialSchedule partial, List<CommonLoad> commons, int lean) {
        int[] length = {lean * instance.demandPerSlot(), 0};
        for (Channel channel : Channel.BOTH) {
            SlotOwners owners = partial.owners();
            int expected = owners.used(channel) * instance.demandPerSlot()
                    + Math.max(0, imageVolume(channel).demand() - owners.demandOf(network.gateway(), channel));
            for (CommonLoad common : commons) {
                int owned = owners.demandOf(common.ecu(), channel);
                common.planAtLeast(channel, owned);
                expected += common.demand(channel) - owned;
            }
            length[channel.index()] += expected;
        }
        for (CommonLoad common : commons) {
            canLevel |= common.hasFloating() && common.unplannedDemand() > 0;
            while (common.unplannedDemand() > 0) {
                Channel shorter = length[0] <= length[1] ? Channel.A : Channel.B;
                common.planAtLeast(shorter, common.demand(shorter) + 1);
                length[shorter.index()]++;
            }
        }
        return length;
    }

    private Volume imageVolume(Channel channel) {
        Volume volume = new Volume(instance, style.expected().ofGateway());
        for (int s = 0; s < imageVariants.length; s++) {
            if (isForwardedTo(s, channel)) {
                volume.add(network.transmission(s), imageVariants[s]);
            }
        }
        return volume;
    }

    private List<Item> missingImages(PartialSchedule partial, Channel channel) {
        List<Item> images = new ArrayList<>();
        for (int s = 0; s < instance.problem().wholeCount(); s++) {
            if (isForwardedTo(s, channel) && partial.placement(s, channel) == null) {
                images.add(
                        Item.image(instance, requireNonNull(partial.placement(s, channel.other())), imageVariants[s]));
            }
        }
        return images;
    }

    private boolean isForwarded(int transmission) {
        return !imageVariants[transmission].isEmpty();
    }

    private boolean isForwardedTo(int transmission, Channel channel) {
        return isForwarded(transmission)
                && assignment.of(network.transmission(transmission).sender()).home() != channel;
    }
}
