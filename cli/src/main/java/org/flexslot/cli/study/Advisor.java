package org.flexslot.cli.study;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.flexslot.model.Bus;
import org.flexslot.model.BusTiming;
import org.flexslot.model.InputException;
import org.flexslot.model.Limits;
import org.flexslot.model.Role;
import org.flexslot.model.database.Findings;
import org.flexslot.model.problem.Compiled;
import org.flexslot.model.problem.Network;
import org.flexslot.solver.Instance;
import org.flexslot.solver.bound.SenderBounds;
import org.flexslot.solver.compile.NetworkCompiler;

/** Answers design questions by solving each alternative. */
public final class Advisor {
    /** About how many payloads the bound leaves to be solved. */
    public static final int USUAL_PAYLOAD_TRIALS = 20;

    /** The network with one more ECU on both channels. */
    public record SecondPort(String ecu, Trial trial) {}

    private final Function<Network, Trial> solver;
    private final Compiled input;
    private final Trial present;

    public Advisor(Compiled input, Function<Network, Trial> solver) {
        this.input = input;
        this.solver = solver;
        this.present = solver.apply(input.network());
    }

    public Trial present() {
        return present;
    }

    /** Every one-port ECU, the greatest saving first. */
    public List<SecondPort> secondPorts() {
        Network network = present.network();
        return IntStream.range(0, network.ecus().size())
                .filter(ecu ->
                        !network.bus().singleChannel() && !network.ecu(ecu).isCommon())
                .mapToObj(ecu ->
                        new SecondPort(network.ecu(ecu).name(), solver.apply(network.withRole(ecu, Role.COMMON))))
                .sorted(Comparator.comparingInt(option -> option.trial().slots()))
                .toList();
    }

    /**
     * The payloads worth solving, the shortest static segment first. All that FlexRay allows are taken in the order of
     * a quick lower bound, until that bound exceeds the best segment found.
     */
    public List<Trial> payloads() {
        Network network = present.network();

        Map<Integer, Long> leastMicros = new TreeMap<>();
        for (int bits = input.leastPayloadBits(); bits <= Limits.PAYLOAD_BITS; bits += 16) {
            leastMicros.put(
                    bits, leastSegment(input.ungrouped().withBus(network.bus().withPayloadBits(bits))));
        }
        List<Trial> trials = new ArrayList<>(List.of(present));
        Comparator<Trial> shortest = Comparator.<Trial, Boolean>comparing(trial -> trial.slots() > Limits.SLOTS)
                .thenComparingLong(trial -> trial.timing().staticSegmentMicros());
        for (Map.Entry<Integer, Long> payload : leastMicros.entrySet().stream()
                .sorted(Map.Entry.comparingByValue())
                .toList()) {
            if (payload.getKey() != network.bus().payloadBits()
                    && payload.getValue()
                            < Collections.min(trials, shortest).timing().staticSegmentMicros()) {
                withPayload(payload.getKey()).map(solver).ifPresent(trials::add);
            }
        }
        trials.sort(shortest);
        return trials;
    }

    /** PDUs are formed anew for each payload. Empty if the profile cannot be met with it. */
    private Optional<Network> withPayload(int bits) {
        Bus bus = present.network().bus();
        if (!bus.profile().hasPdus()) {
            return Optional.of(present.network().withBus(bus.withPayloadBits(bits)));
        }
        try {
            return Optional.of(NetworkCompiler.compile(
                            input.database()
                                    .withCluster(input.database().cluster().withPayloadBits(bits)),
                            "",
                            new Findings())
                    .network());
        } catch (InputException e) {
            return Optional.empty();
        }
    }

    /** Payloads that need more slots than exist rank last. */
    private static long leastSegment(Network network) {
        Instance instance = Instance.of(network);
        int slots =
                SenderBounds.overall(instance, SenderBounds.demand(instance)).slots();
        return slots > Limits.SLOTS ? Long.MAX_VALUE : new BusTiming(network.bus(), slots).staticSegmentMicros();
    }
}
