package org.flexslot.solver.schedule;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.Limits;
import org.flexslot.model.VariantSet;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Transmission;
import org.flexslot.solver.Instance;
import org.flexslot.solver.Seeds;
import org.flexslot.solver.packing.Bins;
import org.flexslot.solver.packing.Item;
import org.flexslot.solver.packing.Spot;
import org.flexslot.solver.pdu.Cutter;
import org.flexslot.solver.pdu.Load;
import org.flexslot.solver.pdu.OtherChannel;
import org.flexslot.solver.pdu.PduCut;

/** Places the senders that have loose signals, or PDUs that were cut from those: it states each one's {@link Load}, and takes the best {@link PduCut}. */
final class Cutting {
    private final PartialSchedule partial;
    private final Instance instance;
    private final Network network;
    private final BuildStyle style;
    private final SenderPackers packers;
    private final long seed;

    /** Takes the packers for who reads what. */
    Cutting(PartialSchedule partial, BuildStyle style, SenderPackers packers, long seed) {
        this.partial = partial;
        this.style = style;
        this.packers = packers;
        this.seed = seed;

        instance = partial.instance();
        network = instance.network();
    }

    /** Takes what is not placed yet, as do the two that follow. */
    void placeOnePort(int ecu, Channel channel, List<Item> unplaced) {
        Map<Boolean, List<Item>> byRoute = signals(unplaced)
                .collect(Collectors.partitioningBy(signal -> isNeededOn(channel.other(), signal.source())));
        List<Item> onward = requireNonNull(byRoute.get(true)).stream()
                .map(this::withTimeForImage)
                .map(partial::afterEarlyImage)
                .toList();
        Load load = new Load(ecu, whole(unplaced), onward, requireNonNull(byRoute.get(false)));
        place(load, List.of(channel), 0);
    }

    /** An image in its original's cycle must wait for the gateway's delay, which may be longer than the segment. */
    private Item withTimeForImage(Item signal) {
        return style.sparesLastCycle() && !signal.source().mayWrap() && signal.endCycle() - signal.firstCycle() > 1
                ? signal.within(signal.firstCycle(), signal.endCycle() - 1)
                : signal;
    }

    void placeFaultTolerant(int ecu, List<Item> unplaced) {
        place(new Load(ecu, whole(unplaced), List.of(), signals(unplaced).toList()), Channel.BOTH, 0);
    }

    /** What both channels need is cut to the room on the first, and then again to that on the second. */
    void placeCommon(CommonLoad common, Channel first) {
        int ecu = common.ecu();
        Channel second = first.other();
        Predicate<Item> floats = signal -> common.isFloating(signal.transmission());
        Map<Boolean, List<Item>> bound = signals(common.pending(first))
                .filter(floats.negate())
                .collect(Collectors.partitioningBy(signal -> isNeededOn(second, signal.source())));
        List<Item> dealt = signals(common.pending(first)).filter(floats).toList();
        List<Item> spare = signals(common.pending(second)).filter(floats).toList();
        place(
                new Load(
                        ecu,
                        whole(common.pending(first)),
                        requireNonNull(bound.get(true)),
                        requireNonNull(bound.get(false)),
                        dealt,
                        spare),
                List.of(first),
                common.demand(first));
        List<Load.Due> pdus = new ArrayList<>(whole(common.pending(second)));
        pdus.addAll(comingTo(second, ecu));
        List<Item> rest =
                Stream.concat(signals(common.pending(second)), signals(dealt)).toList();
        place(new Load(ecu, pdus, List.of(), rest), List.of(second), 0);
    }

    /** Takes the images of whole PDUs. Returns false, and places nothing, if there are no others. */
    boolean placeImages(Channel channel, List<Item> ofWholePdus) {
        List<Load.Due> pdus = new ArrayList<>(comingTo(channel, network.gateway()));
        if (pdus.isEmpty()) {
            return false;
        }
        pdus.addAll(whole(ofWholePdus));
        place(new Load(network.gateway(), pdus, List.of(), List.of()), List.of(channel), 0);
        return true;
    }

    private List<Load.Due> whole(List<Item> items) {
        return items.stream()
                .filter(item -> !instance.problem().isLoose(item.transmission()))
                .map(Load.Due::whole)
                .toList();
    }

    private Stream<Item> signals(List<Item> items) {
        return items.stream()
                .filter(item -> instance.problem().isLoose(item.transmission())
                        && !partial.cut().carries(item.transmission()))
                .map(item -> Item.inPdu(instance, item.transmission()));
    }

    private boolean isNeededOn(Channel channel, Transmission sent) {
        return !network.neededOn(channel, sent, partial.assignment()).isEmpty();
    }

    /** The cut PDUs of the other channel that this sender must bring to this one. */
    private List<Load.Due> comingTo(Channel channel, int sender) {
        return partial.cut()
                .onlyOn(channel.other())
                .filter(p -> sender == (network.ecu(p.sender()).isCommon() ? p.sender() : network.gateway()))
                .flatMap(p -> new Opposite(channel)
                                .need(p, partial.cut().transmission(p.transmission()))
                                .map(item -> new Load.Due(item, partial.cut().draft(p.transmission()), p))
                                .stream())
                .toList();
    }

    /** Takes the demand that is planned for the load anyway. */
    private void place(Load load, List<Channel> channels, int plannedDemand) {
        List<Item> all = Stream.of(load.pdus().stream().map(Load.Due::item).toList(), load.onward(), load.staying())
                .flatMap(List::stream)
                .toList();
        if (load.size() == 0) {
            return;
        }
        AvailableSlots sequence = partial.owners().sequence(channels, load.sender());
        List<Placement> placed = partial.placedIn(sequence, load.sender(), channels);
        List<Item> fixed = placed.stream().map(partial::itemAt).toList();
        Supplier<Bins> bins = () -> {
            Bins around = new Bins(instance, sequence, Limits.CYCLES);
            for (int n = 0; n < placed.size(); n++) {
                Placement p = placed.get(n);
                around.fix(around.add(fixed.get(n)), sequence.binOf(p.slot()), p.cycle(), Spot.of(p));
            }
            return around;
        };
        int owned = Math.max(plannedDemand, partial.owners().demandOf(load.sender(), channels.get(0)))
                / instance.demandPerSlot();
        int planned = Math.max(
                owned,
                sequence.binsHolding(Bins.leastFrames(
                        instance,
                        Stream.concat(all.stream(), fixed.stream().filter(item -> channels.size() == 1))
                                .toList())));
        ToLongFunction<Item> readersOf = load.sender() == network.gateway()
                ? packers.readersOfImages(channels.get(0))
                : packers.readersOfOriginals(channels);
        Cutter.Row row = new Cutter.Row(bins, planned, new Opposite(channels.get(0)), readersOf);
        // Each sender has its own course, so that a build can be done again with more care, and lose nothing.
        Cutter cutter = new Cutter(
                instance,
                load,
                row,
                new SplittableRandom(
                        Seeds.derive(seed, 2L * load.sender() + channels.get(0).index())));
        PduCut shortest = cutter.shortest(style.effort(), reachable(load.sender()));

        take(
                style.slotPrice() == 0 ? shortest : cutter.thriftiest(shortest, style.effort(), style.slotPrice()),
                load.sender(),
                channels);
    }

    /** The demand that a one-port ECU has got down to before; 0 if none is known. */
    private int reachable(int sender) {
        List<Integer> demand = style.expected().demand();
        return sender < demand.size() && !network.ecu(sender).isCommon() ? demand.get(sender) : 0;
    }

    private void take(PduCut cut, int sender, List<Channel> channels) {
        for (PduCut.Part part : cut.parts()) {
            int index = part.transmission() == PduCut.NEW
                    ? partial.cut().add(requireNonNull(part.draft()))
                    : part.transmission();
            if (part.transmission() == PduCut.NEW && part.first() != null) {
                partial.add(part.first().of(index));
            } else if (part.draft() != null) {
                partial.cut().shorten(index, part.draft());
            }
            if (part.item() >= 0) {
                channels.forEach(channel -> partial.add(
                        cut.bins().placement(part.item(), sender, channel).of(index)));
            }
        }
    }

    /** The other channel, as seen from this one. */
    private final class Opposite implements OtherChannel {
        private final Channel here;
        private final Map<Integer, Map<Integer, List<Placement>>> slotsBySender = new HashMap<>();

        Opposite(Channel here) {
            this.here = here;
        }

        @Override
        public BitSet takenAt(Placement place, Transmission pdu) {
            BitSet taken = new BitSet();
            long cycles = Cycles.of(pdu.period(), place.cycle());
            Map<Integer, List<Placement>> bySlot = slotsBySender.computeIfAbsent(
                    place.sender(),
                    sender -> partial.placementsOf(sender).stream()
                            .filter(p -> p.channel() != here)
                            .collect(Collectors.groupingBy(Placement::slot)));
            for (Placement p : requireNonNull(bySlot.get(place.slot()))) {
                Transmission sent = partial.cut().transmission(p.transmission());
                if ((Cycles.of(sent.period(), p.cycle()) & cycles) != 0
                        && sent.variants().intersects(pdu.variants())) {
                    taken.set(p.offset(), p.offset() + sent.bits());
                    taken.set(p.updateBit());
                }
            }
            return taken;
        }

        @Override
        public Optional<Item> need(Placement place, Transmission pdu) {
            VariantSet needed = network.neededOn(here, pdu, partial.assignment());
            if (needed.isEmpty()) {
                return Optional.empty();
            }
            return Optional.of(
                    network.ecu(pdu.sender()).isCommon()
                            ? Item.of(instance, place.transmission(), pdu, pdu.variants())
                            : Item.of(instance, place.transmission(), pdu, needed)
                                    .following(place));
        }
    }
}
