package org.flexslot.solver.compile;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.model.Networks;
import org.flexslot.model.check.Fault;
import org.flexslot.model.check.Validator;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Findings;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.Timing;
import org.flexslot.model.problem.Compiled;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.ScheduleCheck;
import org.flexslot.solver.Instance;
import org.flexslot.solver.bound.SenderBounds;
import org.flexslot.solver.expand.Expansion;
import org.flexslot.solver.schedule.QuickSchedule;
import org.flexslot.solver.slots.LoadModel;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The validator and the solver's own check share no code, so each is the other's oracle. */
class ExpansionTest {
    @Property(seed = "1", tries = 150)
    void bothChecksAgreeOnAScheduleAndOnEveryMoveInIt(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Compiled compiled = compile(Decompiler.database(Networks.medium(seed)));
        Network network = compiled.network();
        Schedule schedule = solve(network);
        assertThat(rules(compiled, schedule)).isEmpty();
        for (int move = 0; move < 12; move++) {
            List<Placement> placements = new ArrayList<>(schedule.placements());
            Placement p = placements.remove(random.nextInt(placements.size()));
            if (move > 0) {
                placements.add(network.placement(
                        p.transmission(),
                        p.sender(),
                        p.channel(),
                        move % 3 == 0 ? random.nextInt(schedule.slots() + 2) : p.slot(),
                        move % 3 == 1
                                ? random.nextInt(
                                        network.transmission(p.transmission()).period())
                                : p.cycle(),
                        move % 3 == 2 ? random.nextInt(-1, network.bus().payloadBits()) : p.offset()));
            }
            Schedule moved = new Schedule(schedule.assignment(), schedule.keySlots(), placements);
            List<Fault> expected = ScheduleCheck.check(network, moved);
            assertThat(rules(compiled, moved).isEmpty()).as("%s", expected).isEqualTo(expected.isEmpty());
        }
    }

    @Property(seed = "1", tries = 200)
    void statedWindowsHoldOnTheBus(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Database drawn = Decompiler.database(Networks.medium(seed));
        Compiled compiled = compile(withTimings(
                drawn,
                () -> Stream.generate(() -> WindowsTest.timing(random))
                        .filter(timing -> Windows.fit(timing, 5000).isPresent())
                        .findFirst()
                        .orElseThrow()));
        assertThat(rules(compiled, solve(compiled.network()))).isEmpty();
    }

    /** What a compiler that rounds the wrong way, or forgets the drift, would schedule. */
    @ParameterizedTest
    @CsvSource({"75,0,75,80,0,80,R2", "100,0,10,80,0,10,R6", "100,85,100,80,75,80,R6"})
    void theValidatorCatchesAFaultOfTheCompiler(
            long period, long release, long deadline, long taken, long from, long to, String rule) {
        Database drawn =
                Decompiler.database(new Networks(16, 4).signal(2, 8, 1, 3).build());
        Compiled stated = compile(withTimings(drawn, () -> millis(period, release, deadline)));
        Network wrong =
                compile(withTimings(drawn, () -> millis(taken, from, to))).network();
        assertThat(rules(new Compiled(stated.database(), wrong, stated.signals(), stated.findings()), solve(wrong)))
                .containsOnly(rule);
    }

    private static Timing millis(long period, long release, long deadline) {
        return new Timing(1000 * period, 1000 * release, 1000 * deadline, 0, Timing.SendType.UNSTATED);
    }

    private static Database withTimings(Database database, Supplier<Timing> timing) {
        List<Signal> signals = database.signals().stream()
                .map(s -> new Signal(
                        s.name(),
                        s.sender(),
                        s.receivers(),
                        s.bits(),
                        timing.get(),
                        s.faultTolerant(),
                        s.variants(),
                        s.coding(),
                        "",
                        s.where()))
                .toList();
        return new Database(database.cluster(), database.variants(), database.nodes(), signals, List.of(), List.of());
    }

    private static Compiled compile(Database database) {
        return NetworkCompiler.compile(database, "", new Findings());
    }

    private static Schedule solve(Network network) {
        Instance instance = Instance.of(network);
        return QuickSchedule.of(instance, new LoadModel(instance), SenderBounds.demand(instance), 0, 1);
    }

    private static List<String> rules(Compiled compiled, Schedule schedule) {
        return Validator.check(
                        compiled.database(),
                        Expansion.expand(compiled, schedule).database())
                .stream()
                .map(fault -> fault.rule().name())
                .toList();
    }
}
