package org.flexslot.model.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.flexslot.model.Limits;
import org.flexslot.model.VariantSet;
import org.flexslot.model.database.SignalInstance;

/** The PDUs that a problem's loose signals are put into. */
public record Grouping(List<Group> groups) {
    public static final Grouping NONE = new Grouping(List.of());

    /**
     * One PDU. Signals that share no variant may share its bits.
     *
     * @param members transmissions of the problem as it was before grouping; the PDU is named after the first
     * @param positions of those, as in {@link SignalInstance}
     */
    public record Group(int bytes, List<Integer> members, List<Integer> positions) {}

    public static boolean isBigEndian(Network network, int transmission) {
        return network.bus().bigEndian()
                == (network.transmission(transmission).alignment() == Transmission.Alignment.ANY);
    }

    /** A PDU is sent as often as its fastest signal, and within the windows of all. Only signals of its own period may have one. */
    public static Transmission carrier(String name, int bytes, List<Transmission> signals) {
        int period = Limits.CYCLES;
        int first = 0;
        int end = Limits.CYCLES;

        for (Transmission signal : signals) {
            period = Math.min(period, signal.period());
            first = Math.max(first, signal.firstCycle());
            end = Math.min(end, signal.endCycle());
        }
        return Transmission.carrying(name, bytes, signals, Cadence.of(period, first, end));
    }

    /**
     * The problem with these PDUs in place of their signals, named SENDER_PERIOD_N. What was whole keeps its index, and
     * signals that are in no group stay loose. A problem without loose signals stays as it is.
     */
    public Problem applyTo(Problem problem) {
        if (problem.loose().count() == 0 || groups.isEmpty()) {
            return problem;
        }
        Network network = problem.network();
        List<Transmission> all = new ArrayList<>(network.transmissions().subList(0, problem.wholeCount()));
        Set<String> names = new HashSet<>(problem.loose().takenNames());
        all.forEach(whole -> names.add(whole.name()));
        network.events().forEach(event -> names.add(event.pdu().name()));
        Map<String, Integer> numbers = new HashMap<>();
        for (Group group : groups) {
            List<Transmission> members =
                    group.members().stream().map(network::transmission).toList();
            long micros = members.get(0).periodMicros(network.bus());
            String stem = network.senderName(members.get(0).sender()) + "_"
                    + (micros % 1000 == 0 ? micros / 1000 + "ms" : micros + "us");
            String name;
            do {
                name = stem + "_" + numbers.merge(stem, 1, Integer::sum);
            } while (!names.add(name));
            Transmission pdu = carrier(name, group.bytes(), members);
            all.add(pdu);
            IntStream.range(1, pdu.copies()).mapToObj(pdu::asCopy).forEach(all::add);
        }
        int[] left = leftLoose(problem);
        Arrays.stream(left).mapToObj(network::transmission).forEach(all::add);
        return problem.withNetwork(network.withTransmissions(all))
                .withLoose(
                        left.length == 0
                                ? Loose.NONE
                                : new Loose(left.length, problem.loose().takenNames()));
    }

    /** The loose signals that are in no group, in their order. */
    public int[] leftLoose(Problem problem) {
        BitSet left = new BitSet();
        left.set(problem.wholeCount(), problem.network().transmissions().size());
        groups.forEach(group -> group.members().forEach(left::clear));
        return left.stream().toArray();
    }

    /** Whether each loose signal is in one PDU, with others that can travel with it, and on bits of its own. */
    public boolean suits(Problem problem) {
        Network network = problem.network();
        int[] members = groups.stream()
                .flatMap(group -> group.members().stream())
                .mapToInt(t -> t)
                .sorted()
                .toArray();
        return Arrays.equals(
                        members,
                        IntStream.range(
                                        problem.wholeCount(),
                                        network.transmissions().size())
                                .toArray())
                && groups.stream()
                        .allMatch(group -> canTravelTogether(network, group) && haveTheirBits(network, group));
    }

    private static boolean canTravelTogether(Network network, Group group) {
        List<Transmission> members =
                group.members().stream().map(network::transmission).toList();
        int period = members.stream().mapToInt(Transmission::period).min().orElse(0);
        int first = members.stream().mapToInt(Transmission::firstCycle).max().orElse(0);
        return !members.isEmpty()
                && members.stream()
                        .allMatch(member -> member.sender() == members.get(0).sender()
                                && first < member.endCycle()
                                && (member.mayWrap() || member.period() == period));
    }

    private static boolean haveTheirBits(Network network, Group group) {
        if (group.members().size() != group.positions().size()
                || group.bytes() < 1
                || 8 * group.bytes() > network.bus().usableBits()) {
            return false;
        }
        VariantSet[] usedIn = new VariantSet[8 * group.bytes()];
        Arrays.fill(usedIn, VariantSet.NONE);
        for (int m = 0; m < group.members().size(); m++) {
            int member = group.members().get(m);
            Transmission signal = network.transmission(member);
            int position = group.positions().get(m);
            if (position < 0 || position >= usedIn.length) {
                return false;
            }
            BitSet bits = SignalInstance.at(member, position, isBigEndian(network, member))
                    .bits(signal.bits());
            for (int bit = bits.nextSetBit(0); bit >= 0; bit = bits.nextSetBit(bit + 1)) {
                if (bit >= usedIn.length || usedIn[bit].intersects(signal.variants())) {
                    return false;
                }
                usedIn[bit] = signal.variants().union(usedIn[bit]);
            }
        }
        return true;
    }
}
