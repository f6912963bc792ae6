package org.flexslot.solver.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.Networks;
import org.flexslot.model.Wiring;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Grouping;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Loose;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.schedule.LowerBound;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.Score;
import org.flexslot.model.schedule.Scored;
import org.flexslot.solver.Instance;
import org.flexslot.solver.schedule.EcuPacker;
import org.flexslot.solver.schedule.GatewayPart;
import org.flexslot.solver.schedule.Packing;
import org.flexslot.solver.slots.Candidate;
import org.flexslot.solver.slots.Costs;
import org.flexslot.solver.tree.Subtree;
import org.flexslot.solver.tree.TreeSearch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ResultCheckTest {
    private static final Network NETWORK =
            new Networks(16, 4).signal(2, 8, 2, 3).signal(2, 8, 2, 3).build();
    private static final Assignment WIRED = new Assignment(List.of(Wiring.AB, Wiring.AB, Wiring.A, Wiring.B));
    private static final List<KeySlot> KEYS = List.of(new KeySlot(0, 1), new KeySlot(1, 2));
    private static final List<Placement> ORIGINALS = List.of(original(0, 0), original(1, 8));
    private static final List<Placement> IMAGES = List.of(image(0, 4, 0, 0), image(1, 4, 0, 8));
    private static final Schedule VALID = new Schedule(
            WIRED, KEYS, Stream.concat(ORIGINALS.stream(), IMAGES.stream()).toList());
    private static final Task<?> FIRST = new Opening.FirstSchedule(List.of(), 0, 1);
    private static final Task<?> PACK = new EcuPackings.PackEcus(List.of(2), List.of(), List.of(0, 0, 1, 0), 0, 1);
    private static final Task<?> REPACK = new GatewayRepacking.Repack(
            new GatewayPart(WIRED, List.of(3, 4), List.of(Cycles.ALL, Cycles.of(2, 0)), IMAGES, ORIGINALS), 0, 0, 1);

    private final ResultCheck check = new ResultCheck(Instance.of(NETWORK));

    static Stream<Arguments> wrongResults() {
        Assignment unwired = new Assignment(List.of(Wiring.A, Wiring.AB, Wiring.A, Wiring.B));
        return Stream.of(
                Arguments.of(FIRST, 3, "does not answer"),
                Arguments.of(
                        FIRST,
                        new Built(new Scored(VALID, Score.WORST), 3, 4, true, Costs.UNKNOWN),
                        "misstates its score"),
                Arguments.of(
                        new Closing.PolishWinner(Scored.of(Problem.of(NETWORK), VALID)),
                        new Scored(VALID, Score.WORST),
                        "makes the schedule worse"),
                Arguments.of(FIRST, built(VALID).with(Costs.of(List.of(1))), "other ECUs"),
                Arguments.of(
                        new ExactPackings.SettleEcu(2, 1, 1, 1),
                        new EcuPacker.Settled(List.of(), 3, true),
                        "more than it was given"),
                Arguments.of(
                        new ExactPackings.SettleEcu(2, 1, 1, 1),
                        new EcuPacker.Settled(
                                List.of(new Packing(2, List.of(original(0, 0), original(1, 4)), 1, 1)), 0, true),
                        "R7"),
                Arguments.of(
                        new PayloadRanking.BoundPayloads(List.of(16)),
                        List.of(new PayloadRanking.Bound(32, 1)),
                        "other payloads"),
                Arguments.of(FIRST, built(new Schedule(WIRED, KEYS, ORIGINALS)), "R3"),
                Arguments.of(new Opening.CompareWithoutVariants(1), VALID, "does not answer"),
                Arguments.of(new Opening.CompareWithoutVariants(1), -1, "counts -1"),
                Arguments.of(
                        new Opening.BoundSenders(), new Opening.Demands(List.of(1), LowerBound.NONE, 0), "other ECUs"),
                Arguments.of(new BetaChains.CahBatch(0, 1, 1, 1), unwired, "wires E0"),
                Arguments.of(new BetaChains.CahBatch(0, 1, 1, 1), new Assignment(List.of()), "do not exist"),
                Arguments.of(
                        new WiringSearch.Tabu(Costs.UNKNOWN, List.of(), 1),
                        List.of(new Candidate(unwired, 1, 1)),
                        "wires E0"),
                Arguments.of(new WiringSearch.Tabu(Costs.UNKNOWN, List.of(), 1), IMAGES, "does not answer"),
                Arguments.of(PACK, List.of(), "other ECUs"),
                Arguments.of(
                        new BranchAndBound.Branch(List.of(), List.of(new Subtree("A?", 0, 1, 0)), 9, 1),
                        new TreeSearch.Frontier(List.of(new Subtree("BA", 0, 1, 0)), List.of(), 1),
                        "not given"),
                Arguments.of(
                        new SmallNetwork.Squeeze(WIRED, 3, 3, 1, 1),
                        List.of(built(new Schedule(WIRED, KEYS, ORIGINALS))),
                        "R3"),
                Arguments.of(PACK, List.of(new Packing(2, List.of(original(0, 0)), 1, 1)), "does not pack"),
                Arguments.of(PACK, List.of(new Packing(2, List.of(original(0, 0), original(1, 4)), 1, 1)), "R7"),
                Arguments.of(REPACK, IMAGES.subList(0, 1), "other images"),
                Arguments.of(REPACK, List.of(image(0, 3, 0, 0), IMAGES.get(1)), "misplaces"),
                Arguments.of(REPACK, List.of(image(0, 4, 1, 0), IMAGES.get(1)), "misplaces"),
                Arguments.of(REPACK, List.of(image(0, 5, 0, 0), IMAGES.get(1)), "misplaces"),
                Arguments.of(REPACK, List.of(image(0, 4, 0, 4), IMAGES.get(1)), "R7"));
    }

    @ParameterizedTest
    @MethodSource("wrongResults")
    void objectsToAWrongResult(Task<?> task, Object result, String objection) {
        assertThat(check.objection(task, result)).get().asString().contains(objection);
    }

    @Test
    void acceptsRightResults() {
        assertThat(check.objection(FIRST, built(VALID))).isEmpty();
        assertThat(check.objection(PACK, List.of(new Packing(2, ORIGINALS, 1, 1))))
                .isEmpty();
        assertThat(check.objection(REPACK, List.of(image(0, 3, 1, 0), IMAGES.get(1))))
                .isEmpty();
    }

    @Test
    void objectsToAValidScheduleThatMovesTheBaseline() {
        Problem problem = new Problem(NETWORK, KEYS, List.of(original(0, 8)));
        assertThat(new ResultCheck(new Instance(problem, () -> false)).objection(FIRST, built(VALID)))
                .contains("it moves what the baseline keeps");
    }

    @Test
    void objectsToPdusThatLeaveOutALooseSignal() {
        ResultCheck ofLoose = new ResultCheck(Instance.of(Problem.of(NETWORK).withLoose(new Loose(2, List.of()))));
        Grouping half = new Grouping(List.of(new Grouping.Group(1, List.of(0), List.of(0))));
        for (Schedule schedule : List.of(VALID, VALID.withGrouping(half))) {
            assertThat(ofLoose.objection(
                            FIRST, new Built(new Scored(schedule, Score.WORST), 0, 0, true, Costs.UNKNOWN)))
                    .get()
                    .asString()
                    .contains("do not hold the loose signals");
        }
    }

    private static Placement original(int transmission, int offset) {
        return NETWORK.placement(transmission, 2, Channel.A, 3, 0, offset);
    }

    private static Placement image(int transmission, int slot, int cycle, int offset) {
        return NETWORK.placement(transmission, NETWORK.gateway(), Channel.B, slot, cycle, offset);
    }

    private static Built built(Schedule schedule) {
        return new Built(Scored.of(Problem.of(NETWORK), schedule), 0, 0, true, Costs.UNKNOWN);
    }
}
