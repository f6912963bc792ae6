package org.flexslot.solver.schedule;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.Limits;
import org.flexslot.model.Wiring;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.solver.Instance;

/** Picks the ECUs that send sync frames and start the bus (rule R9). */
public final class KeySlots {
    /** An ECU that can have a key slot, and what one would add to its demand. */
    private record Candidate(int ecu, int cost) {}

    private final PartialSchedule partial;
    private final Network network;
    private final List<Integer> holders = new ArrayList<>();

    private KeySlots(PartialSchedule partial) {
        this.partial = partial;
        network = partial.instance().network();
        partial.keySlots().forEach(key -> holders.add(key.ecu()));
    }

    /** Gives key slots to the cheapest, until every variant that can start does. */
    static void assign(PartialSchedule partial, List<CommonLoad> commons) {
        KeySlots keys = new KeySlots(partial);
        keys.choose(keys.candidates(commons)).forEach(ecu -> partial.add(new KeySlot(ecu, keys.slotFor(ecu))));
    }

    /** Holders of key slots, among which any may be, and the cheap ones more often. */
    static List<Integer> draw(PartialSchedule partial, SplittableRandom random) {
        KeySlots keys = new KeySlots(partial);
        int slot = partial.instance().demandPerSlot();
        return keys.choose(keys.candidates(CommonLoad.of(partial))
                .map(each -> new Candidate(each.ecu(), 1 + 64 * each.cost() / slot + random.nextInt(160))));
    }

    private Stream<Candidate> candidates(List<CommonLoad> commons) {
        return network.bus().singleChannel()
                ? IntStream.range(0, network.ecus().size()).mapToObj(this::onOneChannel)
                : Stream.concat(
                        commons.stream().map(common -> new Candidate(common.ecu(), common.keySlotCost())),
                        Stream.of(network.gateway())
                                .filter(network::canHaveKeySlot)
                                .map(this::ofGateway));
    }

    /** Adds the key slots that a stored schedule lacks. */
    public static Schedule complete(Instance instance, Schedule schedule) {
        PartialSchedule partial = new PartialSchedule(
                new Instance(
                        new Problem(
                                instance.groupedBy(schedule.grouping()).network(),
                                schedule.keySlots(),
                                schedule.placements()),
                        () -> false),
                schedule.assignment());
        assign(partial, CommonLoad.of(partial));
        return new Schedule(
                schedule.assignment(),
                partial.keySlots(),
                schedule.placements(),
                schedule.events(),
                schedule.grouping());
    }

    private Candidate ofGateway(int gateway) {
        int cost = 0;
        for (Channel channel : Channel.BOTH) {
            Volume volume = new Volume(partial.instance());
            network.transmissions().stream()
                    .filter(sent -> partial.assignment().of(sent.sender()) == Wiring.only(channel.other()))
                    .forEach(sent -> volume.add(sent, network.neededOn(channel, sent, partial.assignment())));
            cost += Math.max(0, partial.instance().demandPerSlot() - volume.demand());
        }
        return new Candidate(gateway, cost);
    }

    private Candidate onOneChannel(int ecu) {
        int slot = partial.instance().demandPerSlot();
        if (partial.owners().demandOf(ecu, Channel.A) > 0) {
            return new Candidate(ecu, partial.owners().owns(List.of(Channel.A), slotFor(ecu), ecu) ? 0 : slot);
        }
        Volume volume = new Volume(partial.instance());
        int fastest = 0;
        for (int s : partial.instance().transmissionsOf(ecu)) {
            volume.add(network.transmission(s), network.transmission(s).variants());
            fastest = Math.max(fastest, slot / network.transmission(s).period());
        }
        return new Candidate(ecu, Math.max(0, slot - Math.max(fastest, volume.demand())));
    }

    private List<Integer> choose(Stream<Candidate> candidates) {
        List<Candidate> chosen = new ArrayList<>();
        for (Candidate candidate : candidates
                .sorted(Comparator.comparingInt(Candidate::cost)
                        .thenComparingInt(c -> -network.ecu(c.ecu()).variants().size()))
                .toList()) {
            if (!holders.contains(candidate.ecu()) && (isNeeded(candidate.ecu()) || isWelcome(candidate))) {
                holders.add(candidate.ecu());
                chosen.add(candidate);
            }
        }
        // A dearer ECU of many variants can make an earlier choice needless.
        for (int i = chosen.size() - 1; i >= 0; i--) {
            Integer ecu = chosen.get(i).ecu();
            if (chosen.get(i).cost() > 0 && holders.remove(ecu) && isNeeded(ecu)) {
                holders.add(ecu);
            }
        }
        return chosen.stream().map(Candidate::ecu).filter(holders::contains).toList();
    }

    private boolean isNeeded(int ecu) {
        return (network.ecu(ecu).isCommon()
                        && holders.stream()
                                        .filter(holder -> network.ecu(holder).isCommon())
                                        .count()
                                < network.syncEcus())
                || variants(ecu).anyMatch(variant -> holdersIn(variant) < network.coldStartNodes(variant));
    }

    /** A variant with one common ECU cannot start, but is one step nearer if that has its key slot for free. */
    private boolean isWelcome(Candidate candidate) {
        return candidate.cost() == 0
                && !partial.instance().problem().hasBaseline()
                && holders.size() < Limits.SYNC_NODES
                && variants(candidate.ecu()).anyMatch(variant -> holdersIn(variant) < 2);
    }

    private IntStream variants(int ecu) {
        return Arrays.stream(network.ecu(ecu).variants().toArray());
    }

    private long holdersIn(int variant) {
        return holders.stream()
                .filter(ecu -> network.ecu(ecu).variants().contains(variant))
                .count();
    }

    private int slotFor(int ecu) {
        AvailableSlots sequence = partial.owners().sequence(network.bus().channels(), ecu);
        for (int bin = 0; ; bin++) {
            int slot = sequence.slot(bin);
            if (sequence.cycles(bin) == Cycles.ALL
                    && partial.keySlots().stream().noneMatch(key -> key.slot() == slot)) {
                return slot;
            }
        }
    }
}
