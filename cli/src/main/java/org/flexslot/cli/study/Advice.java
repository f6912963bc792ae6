package org.flexslot.cli.study;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.flexslot.model.BusTiming;
import org.flexslot.model.problem.Design;
import org.flexslot.model.problem.Designs;
import org.flexslot.solver.compile.PayloadRules;
import org.flexslot.solver.search.BestSchedule;
import org.flexslot.solver.search.Standings;

/** The answers to design questions, from a race of the alternatives. */
public record Advice(Designs stated, Standings standings) {
    /** The race: every payload that suits, and the stated one. */
    public static Designs designs(Designs stated) {
        List<Integer> payloads = Stream.concat(
                        PayloadRules.suitable(stated.problem().network()).stream(), stated.payloads().stream())
                .distinct()
                .sorted()
                .toList();
        return new Designs(stated.problem(), payloads, stated.isPayloadOpen(), Designs.Purpose.ADVICE);
    }

    /** The stated design; if its payload is open, the best. */
    public BestSchedule present() {
        return standings.designs().stream()
                .filter(each -> !stated.isPayloadOpen() && each.design().equals(stated.stated()))
                .findFirst()
                .or(standings::winner)
                .orElseThrow();
    }

    /** Every one-port ECU: those that give a working bus first, and then the greatest saving. */
    public List<BestSchedule> secondPorts() {
        return standings.designs().stream()
                .filter(each -> each.design().secondPort() != Design.NO_ECU)
                .sorted(Comparator.comparing(Advice::isBroken).thenComparingInt(BestSchedule::slots))
                .toList();
    }

    /** Likewise, by the length of the static segment. */
    public List<BestSchedule> payloads() {
        return standings.designs().stream()
                .filter(each -> each.design().isPayloadOnly())
                .sorted(Comparator.comparing(Advice::isBroken)
                        .thenComparingLong(each -> timing(each).staticSegmentMicros())
                        .thenComparingInt(each -> each.design().payloadBits()))
                .toList();
    }

    /** Whether no payload that was left out could be shorter. */
    public boolean isExhaustive() {
        return standings.unsolved() == 0 && !isBroken(payloads().get(0));
    }

    private static boolean isBroken(BestSchedule best) {
        return !best.scored().score().works();
    }

    public BusTiming timing(BestSchedule best) {
        return new BusTiming(best.design().applyTo(stated.problem().network().bus()), best.slots());
    }

    public String ecuOf(BestSchedule secondPort) {
        return stated.problem().network().senderName(secondPort.design().secondPort());
    }
}
