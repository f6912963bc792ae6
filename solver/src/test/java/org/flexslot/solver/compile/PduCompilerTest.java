package org.flexslot.solver.compile;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.model.BufferLimits;
import org.flexslot.model.Bus;
import org.flexslot.model.BusTiming;
import org.flexslot.model.Networks;
import org.flexslot.model.Profile;
import org.flexslot.model.Segment;
import org.flexslot.model.Wiring;
import org.flexslot.model.check.BufferUse;
import org.flexslot.model.check.Fault;
import org.flexslot.model.check.Rule;
import org.flexslot.model.check.Validator;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Findings;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.Timing;
import org.flexslot.model.problem.Compiled;
import org.flexslot.model.problem.Grouping;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.schedule.Buffers;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.ScheduleCheck;
import org.flexslot.solver.Instance;
import org.flexslot.solver.Solves;
import org.flexslot.solver.bound.SenderBounds;
import org.flexslot.solver.expand.Expansion;
import org.flexslot.solver.schedule.QuickSchedule;
import org.flexslot.solver.slots.LoadModel;

/** From random signals to frames, which the validator holds against the stated times. */
class PduCompilerTest {
    /** With both byte orders, variants, windows, some signals at 2 or 4 a cycle, and at times messages, or a gateway within an ECU. */
    static Database database(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Network network = Networks.medium(seed);
        Database drawn = Decompiler.database(network);
        Profile profile = new Profile(
                Profile.Kind.AUTOSAR,
                random.nextInt(4) > 0,
                3,
                new Profile.Gateway(100 * random.nextInt(6), ""),
                seed % 5 == 0 ? new BufferLimits(1000, List.of(), false) : BufferLimits.NONE,
                new Segment.ToDesign(
                        0,
                        random.nextBoolean()
                                ? List.of()
                                : List.of(new Segment.Reserved(
                                        Wiring.values()[random.nextInt(3)], 2, random.nextInt(2, 9)))),
                0);
        boolean hasFast = random.nextInt(3) == 0;
        List<Signal> signals = drawn.signals().stream()
                .map(s -> hasFast && random.nextInt(30) == 0
                        ? new Signal(
                                s.name(),
                                s.sender(),
                                s.receivers(),
                                s.bits(),
                                Timing.every(1250 << random.nextInt(2)),
                                s.faultTolerant(),
                                s.variants(),
                                s.coding(),
                                "",
                                s.where())
                        : s)
                .toList();
        Bus bus =
                network.bus().withPayloadBits(network.bus().payloadBits() + 16).withProfile(profile);
        Cluster cluster = Cluster.of("", bus, random.nextInt(4) == 0 ? "E0" : "GW", Map.of());
        List<Pdu> messages = IntStream.range(0, random.nextInt(3) == 0 ? signals.size() : 0)
                .filter(s -> random.nextInt(3) == 0)
                .mapToObj(s -> Pdu.of("M" + s, 0, List.of(SignalInstance.at(s, SignalInstance.NONE, false))))
                .toList();
        return new Database(cluster, drawn.variants(), drawn.nodes(), signals, messages, List.of());
    }

    @Property(seed = "1", tries = 300)
    void everyScheduleOfPdusMeetsTheInputAndBothSidesCountTheSameBuffers(@ForAll long seed) {
        Compiled stated = NetworkCompiler.compile(database(seed), "", new Findings());
        Instance instance = Instance.of(stated.problem());
        Schedule schedule = Solves.quickly(stated.problem(), (int) (seed & 1) * 400, seed);
        assertThat(ScheduleCheck.checkAnyLength(stated.problem(), schedule)).isEmpty();
        Compiled compiled = stated.decided(stated.designs().stated(), schedule.grouping());
        Network network = compiled.network();
        assertThat(SenderBounds.overall(instance, SenderBounds.demand(instance)).slots())
                .isLessThanOrEqualTo(schedule.slots());
        Assume.that(new BusTiming(network.bus(), schedule.slots()).fits());
        Database bus = Expansion.expand(compiled, schedule).database();
        boolean hasStarters = Arrays.stream(network.allVariants().toArray())
                .allMatch(variant -> network.coldStartNodes(variant) == 3);
        assertThat(Validator.check(compiled.database(), bus))
                .allMatch(fault -> fault.rule() == Rule.P5 && !hasStarters);
        assertThat(BufferUse.of(bus).stream()
                        .mapToInt(BufferUse::withoutReuse)
                        .max()
                        .orElseThrow())
                .isEqualTo(new Buffers(Problem.of(network), schedule).mostTriggerings());
    }

    /** The solver's check and the validator share no code, so each is the other's oracle. */
    @Property(seed = "1", tries = 150)
    void bothChecksAgreeOnEveryMoveOfAPdu(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Compiled compiled = grouped(database(seed));
        Network network = compiled.network();
        Instance instance = Instance.of(network);
        Schedule schedule = QuickSchedule.of(instance, new LoadModel(instance), SenderBounds.demand(instance), 0, seed);
        Assume.that(new BusTiming(network.bus(), schedule.slots() + 20).fits()
                && network.gatewayNode() == network.gateway()
                && network.transmissions().stream().allMatch(pdu -> pdu.copies() == 1));
        for (int move = 0; move < 20; move++) {
            List<Placement> placements = new ArrayList<>(schedule.placements());
            Placement p = placements.remove(random.nextInt(placements.size()));
            placements.add(new Placement(
                    p.transmission(),
                    p.sender(),
                    p.isImage(),
                    p.channel(),
                    move % 4 == 0 ? random.nextInt(schedule.slots() + 20) : p.slot(),
                    move % 4 == 1
                            ? random.nextInt(
                                    network.transmission(p.transmission()).period())
                            : p.cycle(),
                    move % 4 == 2 ? 4 * random.nextInt(network.bus().payloadBits() / 4) : p.offset(),
                    move % 4 == 3
                                    && p.updateBit() >= 0
                                    && !network.transmission(p.transmission()).faultTolerant()
                            ? random.nextInt(-1, network.bus().payloadBits())
                            : p.updateBit()));
            Schedule moved = new Schedule(schedule.assignment(), schedule.keySlots(), placements);
            List<Fault> expected = ScheduleCheck.check(network, moved);
            List<Fault> found =
                    Validator.check(
                                    compiled.database(),
                                    Expansion.expand(compiled, moved).database())
                            .stream()
                            .filter(fault -> fault.rule() != Rule.P5)
                            .toList();
            assertThat(found.isEmpty()).as("%s against %s", found, expected).isEqualTo(expected.isEmpty());
        }
    }

    private static Compiled grouped(Database database) {
        Compiled compiled = NetworkCompiler.compile(database, "", new Findings());
        Grouping grouping = Solves.quickly(compiled.problem(), 0, 1).grouping();
        assertThat(grouping.suits(compiled.problem())).isTrue();
        return compiled.decided(compiled.designs().stated(), grouping);
    }
}
