package org.flexslot.solver.baseline;

import java.util.ArrayList;
import java.util.List;
import org.flexslot.model.Channel;
import org.flexslot.model.InputException;
import org.flexslot.model.Role;
import org.flexslot.model.Wiring;
import org.flexslot.model.database.Baseline;
import org.flexslot.model.problem.Ecu;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.schedule.Move;

/** A problem that keeps as much of a baseline as it can, and the positions that had to go. */
public record BaselineFit(Problem problem, List<Move> moves) {
    /**
     * Matches the baseline to the network by name.
     *
     * @param wholeCount how many of the first transmissions it may place; the rest are signals that have no PDU yet
     */
    public static BaselineFit of(Network network, int wholeCount, Baseline baseline) {
        OldPositions old = NameMatcher.match(network, wholeCount, baseline);
        if (!old.placements().isEmpty()) {
            return of(network, old);
        } else if (network.bus().profile().hasPdus() && baseline.pduPlaces().isEmpty()) {
            throw new InputException(
                    "the baseline has no PDUs to keep. Solve without --baseline once, or keep its signals with --profile signals.");
        }
        throw new InputException(
                "the baseline has none of the input's signals. Give --baseline a schedule of an earlier version of this network.");
    }

    static BaselineFit of(Network network, OldPositions baseline) {
        Network pinned = pinKnownEcus(network, baseline);
        BaselineFit best = new KeptPositions(pinned, baseline).fit();
        // A new ECU may need an old image in more variants. Where one channel spares moves, it goes there.
        for (int ecu = 0; ecu < network.ecus().size() && !best.moves.isEmpty(); ecu++) {
            if (pinned.ecu(ecu).role() == Role.FREE && receivesAnImage(network, baseline, ecu)) {
                BaselineFit onA = new KeptPositions(pin(pinned, ecu, Channel.A), baseline).fit();
                BaselineFit onB = new KeptPositions(pin(pinned, ecu, Channel.B), baseline).fit();
                BaselineFit better = onA.moves.size() <= onB.moves.size() ? onA : onB;
                if (better.moves.size() < best.moves.size()) {
                    best = better;
                    pinned = better.problem.network();
                }
            }
        }
        return best;
    }

    private static boolean receivesAnImage(Network network, OldPositions baseline, int ecu) {
        return baseline.placements().stream()
                .anyMatch(p -> p.isImage()
                        && network.transmission(p.transmission()).receivers().contains(ecu));
    }

    /** An ECU that has lost its second port stays where it sends more. */
    private static Network pinKnownEcus(Network network, OldPositions baseline) {
        int[] surplusOnB = new int[network.ecus().size()];
        for (Placement p : baseline.placements()) {
            if (p.sender() >= 0 && !p.isImage()) {
                surplusOnB[p.sender()] += p.channel() == Channel.B ? 1 : -1;
            }
        }
        List<Ecu> ecus = new ArrayList<>(network.senders());
        baseline.wirings().forEach((ecu, wiring) -> {
            if (ecus.get(ecu).role() == Role.FREE) {
                Channel channel = wiring == Wiring.AB && surplusOnB[ecu] > 0 ? Channel.B : wiring.home();
                ecus.set(ecu, ecus.get(ecu).withRole(Role.pinnedTo(channel)));
            }
        });
        return new Network(network.bus(), network.variants(), ecus, network.transmissions(), network.events());
    }

    private static Network pin(Network network, int ecu, Channel channel) {
        return network.withRole(ecu, Role.pinnedTo(channel));
    }
}
