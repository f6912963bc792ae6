package org.flexslot.model.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.model.database.PduBits;
import org.flexslot.model.database.SignalInstance;

/** The PDUs that a problem's loose signals are put into. */
public record Grouping(List<Group> groups) {
    public static final Grouping NONE = new Grouping(List.of());

    /**
     * One PDU.
     *
     * @param members transmissions of the problem as it was before grouping
     * @param positions of those, as in {@link SignalInstance}
     */
    public record Group(int bytes, List<Integer> members, List<Integer> positions) {}

    /** An empty PDU for transmissions of this network. */
    public static PduBits emptyPdu(Network network) {
        return new PduBits(
                network.bus().bigEndian(), t -> network.transmission(t).bits(), t -> isBigEndian(network, t));
    }

    private static boolean isBigEndian(Network network, int transmission) {
        return network.bus().bigEndian()
                == (network.transmission(transmission).alignment() == Transmission.Alignment.ANY);
    }

    /** The problem with these PDUs in place of its loose signals, named SENDER_PERIOD_N. Other transmissions keep their index. */
    public Problem applyTo(Problem problem) {
        if (problem.loose().count() == 0) {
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
            String name = Stream.generate(() -> stem + "_" + numbers.merge(stem, 1, Integer::sum))
                    .filter(names::add)
                    .findFirst()
                    .orElseThrow();
            Transmission fastest = Collections.min(members, Comparator.comparingInt(Transmission::period));
            Transmission pdu = Transmission.carrying(name, group.bytes(), members, fastest.cadence());
            IntStream.range(0, pdu.copies()).mapToObj(pdu::asCopy).forEach(all::add);
        }
        return problem.withNetwork(network.withTransmissions(all)).withLoose(Loose.NONE);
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
                && groups.stream().allMatch(group -> isSound(network, group));
    }

    private static boolean isSound(Network network, Group group) {
        if (group.members().isEmpty()
                || group.members().size() != group.positions().size()) {
            return false;
        }
        Transmission first = network.transmission(group.members().get(0));
        PduBits bits = emptyPdu(network);
        int needed = 0;
        for (int m = 0; m < group.members().size(); m++) {
            Transmission member = network.transmission(group.members().get(m));
            int position = group.positions().get(m);
            boolean canJoin = member.sender() == first.sender()
                    && ((member.mayWrap() && first.mayWrap())
                            || member.cadence().equals(first.cadence()));
            if (!canJoin || position < 0 || position >= 8 * group.bytes()) {
                return false;
            }
            bits.add(SignalInstance.at(
                    group.members().get(m),
                    position,
                    isBigEndian(network, group.members().get(m))));
            needed += member.bits();
        }
        return bits.usedBits() == needed
                && bits.bytes() <= group.bytes()
                && 8 * group.bytes() <= network.bus().usableBits();
    }
}
