package org.flexslot.solver.migrate;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.Timing;
import org.flexslot.model.problem.Design;
import org.flexslot.model.problem.Designs;
import org.flexslot.model.problem.Grouping;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.schedule.LowerBound;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.solver.search.HeadStart;
import org.jspecify.annotations.Nullable;

/**
 * Checkpoints of versions 1 and 2 state neither their payload nor their PDUs. They hash the problem with its PDUs formed
 * and without its events, so the PDUs are formed again as they were then, until the hash matches.
 */
public final class OldCheckpoints {
    private OldCheckpoints() {}

    /** For a bus that flexslot designs; see {@link OldExtension} for one that exists. Empty if it is of other input. */
    public static Optional<HeadStart> match(Designs designs, String hash, Schedule schedule, LowerBound bound) {
        // Update bits fill a frame from its end, which gives the payload away.
        int lastUpdateBit = schedule.placements().stream()
                .mapToInt(Placement::updateBit)
                .max()
                .orElse(Placement.NO_UPDATE_BIT);
        int lastOffset =
                schedule.placements().stream().mapToInt(Placement::offset).max().orElse(0);
        for (int bits : designs.payloads()) {
            if (designs.payloads().size() == 1 || (lastUpdateBit < 0 ? bits > lastOffset : bits == lastUpdateBit + 1)) {
                Problem problem = asKnownThen(Design.of(bits).applyTo(designs.problem()));
                Grouping grouping = FrozenPdus.of(problem);
                if (grouping.applyTo(problem).contentHash().equals(hash)) {
                    return Optional.of(new HeadStart(bits, schedule.withGrouping(grouping), bound));
                }
            }
        }
        return Optional.empty();
    }

    /** Without events, and with each receiver reading a PDU in all its variants. */
    static Problem asKnownThen(Problem problem) {
        Network network = problem.network();
        return problem.withNetwork(network.withEvents(List.of())
                .withTransmissions(network.transmissions().stream()
                        .map(sent -> sent.withVariants(sent.variants()))
                        .toList()));
    }

    /** An input with only the deadlines that were kept before version 5: windows, counted from a release, and those of event PDUs. */
    public static Database withFewerDeadlines(Database input) {
        @Nullable Pdu[] homes = input.messageBySignal();
        List<Signal> signals = new ArrayList<>(input.signals());
        for (int s = 0; s < homes.length; s++) {
            Timing stated = input.signal(s).timing();
            Pdu home = homes[s];
            boolean isStatic = stated.isCyclic()
                    || (home != null
                            && home.signals().stream()
                                    .anyMatch(at -> input.signal(at.signal()).isSchedulable()));
            if (isStatic && stated.deadline() != Timing.NO_DEADLINE) {
                Timing cyclic =
                        new Timing(stated.period(), stated.release(), stated.deadline(), 0, Timing.SendType.UNSTATED);
                signals.set(
                        s,
                        input.signal(s)
                                .withTiming(
                                        stated.isCyclic() && cyclic.hasWindow()
                                                ? cyclic
                                                : new Timing(
                                                        stated.period(),
                                                        0,
                                                        Timing.NO_DEADLINE,
                                                        stated.leastGap(),
                                                        stated.sendType())));
            }
        }
        return input.withSignals(signals);
    }
}
