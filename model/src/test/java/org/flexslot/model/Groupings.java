package org.flexslot.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.model.problem.Cadence;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.problem.Transmission;

/** Every way to put a tiny problem's loose signals into PDUs, for {@link BruteForce}. Only what a PDU asks for, given its signals, is the model's rule. */
final class Groupings {
    private final Network network;
    private final int wholeCount;
    private final Set<List<Transmission>> found = new LinkedHashSet<>();

    private Groupings(Problem problem) {
        network = problem.network();
        wholeCount = problem.wholeCount();
    }

    /** Networks of PDUs alone, those with the fewest first. */
    static List<Network> of(Problem problem) {
        Groupings groupings = new Groupings(problem);
        groupings.deal(problem.wholeCount(), new ArrayList<>());
        return groupings.found.stream()
                .sorted(Comparator.comparingInt(List::size))
                .map(problem.network()::withTransmissions)
                .toList();
    }

    private void deal(int next, List<List<Transmission>> groups) {
        if (next == network.transmissions().size()) {
            List<List<Transmission>> all = List.of(network.transmissions().subList(0, wholeCount));
            for (List<Transmission> group : groups) {
                List<Transmission> ways = pdus(group);
                all = all.stream()
                        .flatMap(head -> ways.stream()
                                .map(pdu -> Stream.concat(head.stream(), Stream.of(pdu))
                                        .toList()))
                        .toList();
            }
            found.addAll(all);
            return;
        }
        Transmission signal = network.transmission(next);
        for (List<Transmission> group : List.copyOf(groups)) {
            if (group.get(0).sender() == signal.sender()) {
                group.add(signal);
                deal(next + 1, groups);
                group.remove(group.size() - 1);
            }
        }
        groups.add(new ArrayList<>(List.of(signal)));
        deal(next + 1, groups);
        groups.remove(groups.size() - 1);
    }

    /** A slower signal with a window may be met by any of the PDU's periods within its own, so there can be several. */
    private List<Transmission> pdus(List<Transmission> signals) {
        int bytes = (leastHeight(signals, new ArrayList<>(), new int[signals.size()]) + 7) / 8;
        int period = signals.stream().mapToInt(Transmission::period).min().orElseThrow();
        Set<List<Integer>> windows = Set.of(List.of(0, period));
        for (Transmission signal : signals) {
            windows = windows.stream()
                    .flatMap(window -> IntStream.range(0, signal.period() / period)
                            .mapToObj(n -> List.of(
                                    Math.max(window.get(0), signal.firstCycle() - n * period),
                                    Math.min(window.get(1), signal.endCycle() - n * period))))
                    .filter(window -> window.get(0) < window.get(1))
                    .collect(Collectors.toCollection(LinkedHashSet::new));
        }
        return windows.stream()
                .filter(window -> 8 * bytes <= network.bus().usableBits())
                .map(window ->
                        Transmission.carrying("", bytes, signals, Cadence.of(period, window.get(0), window.get(1))))
                .toList();
    }

    /** Signals that share no variant may share bits. In some order, each lies right on top of those that it meets. */
    private static int leastHeight(List<Transmission> signals, List<Integer> laid, int[] tops) {
        int least = laid.size() == signals.size() ? Arrays.stream(tops).max().orElseThrow() : Integer.MAX_VALUE;
        for (int s = 0; s < signals.size(); s++) {
            Transmission signal = signals.get(s);
            if (!laid.contains(s)) {
                tops[s] = signal.bits()
                        + laid.stream()
                                .filter(below -> signals.get(below).variants().intersects(signal.variants()))
                                .mapToInt(below -> tops[below])
                                .max()
                                .orElse(0);
                laid.add(s);
                least = Math.min(least, leastHeight(signals, laid, tops));
                laid.remove(laid.size() - 1);
            }
        }
        return least;
    }
}
