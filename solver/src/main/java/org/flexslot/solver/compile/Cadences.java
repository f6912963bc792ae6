package org.flexslot.solver.compile;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.flexslot.model.Bus;
import org.flexslot.model.BusTiming;
import org.flexslot.model.Limits;
import org.flexslot.model.database.Timing;
import org.flexslot.model.problem.Cadence;
import org.flexslot.model.problem.Urgency;

/**
 * Turns what signals state of their timing into the slowest cadence that keeps all of it: their periods, their windows
 * (rule R6) and their deadlines (rule P10). Slot ids are not known yet, so it counts in whole cycles wherever it can.
 */
final class Cadences {
    private static final int MOST_COPIES = 4;

    /** Slots of this payload stand in where one too long only shows as a late signal, which the search then sees. */
    private static final int USUAL_PAYLOAD_BITS = 512;

    /**
     * What one signal asks.
     *
     * @param turns see {@link Pdu#turnsOf}
     * @param mayCross whether some wiring takes it through the gateway
     */
    record Need(Timing timing, int turns, boolean mayCross) {}

    private final Bus bus;
    private final long cycle;
    private final boolean hasPdus;
    private final long longestSlot;
    private final long usualSlot;

    /** The least that the gateway adds to a latency. */
    private final long detour;

    /** Takes the longest payload that the bus may get. */
    Cadences(Bus bus) {
        this.bus = bus;
        cycle = bus.cycleMicros();
        hasPdus = bus.profile().hasPdus();
        longestSlot = slotMicros(bus.payloadBits());
        usualSlot = Math.min(longestSlot, slotMicros(USUAL_PAYLOAD_BITS));
        detour = bus.profile().gatewayDelayMicros() + 2 * usualSlot;
    }

    private long slotMicros(int payloadBits) {
        return (long) Math.ceil(new BusTiming(bus.withPayloadBits(payloadBits), 0).slotMicros());
    }

    /** Rule P8: how often in a cycle its period asks it to be sent; 0 if even four times is too seldom. */
    int copies(Timing timing) {
        for (int copies = 1; copies <= (hasPdus ? MOST_COPIES : 1); copies *= 2) {
            if (timing.period() * copies >= cycle) {
                return copies;
            }
        }
        return 0;
    }

    private int longestPeriod(Timing timing) {
        return Math.min(bus.longestPeriod(), Windows.longestPeriod(timing, cycle));
    }

    /** For signals that travel together. Where nothing keeps a deadline, they go in every cycle, and the validator says so. */
    Cadence of(List<Need> needs) {
        int longest = Limits.CYCLES;
        int copies = 1;
        for (Need need : needs) {
            longest = Math.min(longest, longestPeriod(need.timing()));
            copies = Math.max(copies, copies(need.timing()));
        }
        for (int period = longest; period > 1; period /= 2) {
            int tried = period;
            Optional<Cadence> cadence = common(needs, need -> inWholeCycles(need, tried));
            if (cadence.isPresent()) {
                return cadence.get();
            }
        }
        return inEveryCycle(needs, copies);
    }

    private Cadence inEveryCycle(List<Need> needs, int leastCopies) {
        boolean mayCross = needs.stream().anyMatch(Need::mayCross);
        int[] choices = IntStream.iterate(leastCopies, copies -> copies <= MOST_COPIES, copies -> 2 * copies)
                .filter(copies ->
                        copies == leastCopies || (hasPdus && (!mayCross || cycle / copies >= detour + 2 * usualSlot)))
                .toArray();
        // If nothing leaves time for the gateway, a wiring may still do without it.
        for (long gatewayTime : new long[] {detour, 0}) {
            for (int copies : choices) {
                Optional<Cadence> cadence = common(needs, need -> withinCycles(need, copies, gatewayTime));
                if (cadence.isPresent()) {
                    return cadence.get();
                }
            }
        }
        return common(
                        needs,
                        need -> withinCycles(need, leastCopies, 0)
                                .or(() -> Optional.of(everyCycle(false, leastCopies, Urgency.NONE))))
                .orElseThrow();
    }

    private static Optional<Cadence> common(List<Need> needs, Function<Need, Optional<Cadence>> cadenceOf) {
        Optional<Cadence> all = cadenceOf.apply(needs.get(0));
        for (Need need : needs.subList(1, needs.size())) {
            all = all.flatMap(known -> cadenceOf.apply(need).flatMap(known::and));
        }
        return all;
    }

    /** What is left of its allowance once the ECUs have had their time, and the other pages their turns. */
    private long budget(Need need, long betweenTurns) {
        long allowance = need.timing().allowance();
        return allowance == Timing.NO_DEADLINE
                ? allowance
                : allowance - bus.profile().ecuDelayMicros() - (need.turns() - 1) * betweenTurns;
    }

    private Optional<Cadence> inWholeCycles(Need need, int period) {
        Timing timing = need.timing();
        long repeat = period * cycle;
        long budget = budget(need, repeat);
        if (timing.hasWindow()) {
            return Windows.at(timing, budget, period, cycle).map(Cadences::within);
        } else if (budget >= 2 * repeat || (!need.mayCross() && budget >= repeat + longestSlot)) {
            // An image comes within a period of its original.
            return Optional.of(anywhere(period, Urgency.NONE));
        }
        Optional<Windows.Window> window =
                timing.isDueAfterEvents() ? Optional.empty() : Windows.widest(timing, budget, period, cycle);
        boolean isWhole =
                window.filter(found -> found.end() - found.first() == period).isPresent();
        // The cycles that are left for the image, after the longest wait and the original's own.
        long reach = Math.floorDiv(
                        budget - (timing.isDueAfterEvents() ? repeat : Windows.longestWait(timing, period, cycle)),
                        cycle)
                - 1;
        if (!need.mayCross() && reach >= 0) {
            return Optional.of(anywhere(period, Urgency.NONE));
        } else if (reach * cycle >= bus.profile().gatewayDelayMicros() + 2 * longestSlot && (hasPdus || !isWhole)) {
            return Optional.of(anywhere(period, reach >= period ? Urgency.NONE : Urgency.ofReach(reach)));
        }
        return window.map(Cadences::within);
    }

    /** For what is sent so many times in every cycle. A deadline may then be shorter than whole cycles can show. */
    private Optional<Cadence> withinCycles(Need need, int copies, long gatewayTime) {
        Timing timing = need.timing();
        long share = cycle / copies;
        long repeat = copies == 1 ? share : share + usualSlot;
        long budget = budget(need, repeat);
        long least = usualSlot + (need.mayCross() ? gatewayTime : 0);
        Optional<Cadence> whole = copies == 1 ? inWholeCycles(need, 1) : Optional.empty();
        if (whole.isPresent()) {
            return whole;
        } else if (budget >= 2 * repeat) {
            return Optional.of(everyCycle(true, copies, Urgency.NONE));
        } else if (!timing.isDueAfterEvents() && timing.period() % share == 0 && timing.release() % share == 0) {
            return Optional.of(everyCycle(false, copies, Urgency.ofDue(budget))).filter(found -> budget >= least);
        }
        return Optional.of(everyCycle(false, copies, Urgency.ofLag(budget - share)))
                .filter(found -> budget - repeat >= least);
    }

    private Cadence anywhere(int period, Urgency urgency) {
        return new Cadence(period, 0, period, hasPdus, 1, 0, urgency);
    }

    private static Cadence within(Windows.Window window) {
        return Cadence.of(window.period(), window.first(), window.end());
    }

    private static Cadence everyCycle(boolean mayWrap, int copies, Urgency urgency) {
        return new Cadence(1, 0, 1, mayWrap || copies > 1, copies, 0, urgency);
    }
}
