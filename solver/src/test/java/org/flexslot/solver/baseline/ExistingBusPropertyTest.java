package org.flexslot.solver.baseline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.model.RandomBus;
import org.flexslot.model.Role;
import org.flexslot.model.check.Fault;
import org.flexslot.model.check.Rule;
import org.flexslot.model.check.Validator;
import org.flexslot.model.database.Baseline;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Findings;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.problem.Ecu;
import org.flexslot.model.problem.TakenCells;
import org.flexslot.model.result.Change;
import org.flexslot.model.result.Result;
import org.flexslot.model.schedule.LowerBound;
import org.flexslot.solver.Solves;
import org.flexslot.solver.compile.NetworkCompiler;
import org.junit.jupiter.api.Test;

/** {@code -Dbuses=20000} extends more than the quick share. */
class ExistingBusPropertyTest {
    private static final int BUSES = Integer.getInteger("buses", 400);

    @Test
    void anyBusTakesAnyTrafficAndKeepsItsFrames() {
        Map<String, Integer> seen = new TreeMap<>();
        for (long seed = Long.getLong("firstSeed", 0), last = seed + BUSES; seed < last; seed++) {
            RandomBus bus = new RandomBus(seed);
            assertThatCode(() -> check(bus, seen)).as("seed " + seed).doesNotThrowAnyException();
        }
        assertThat(seen)
                .containsKeys(
                        "faulty",
                        "sound",
                        "grown",
                        "proven by room",
                        "original in a gap",
                        "image in a gap",
                        "event",
                        "resent");
    }

    /** The channel of a new ECU may be taken by default, and the bound must not rest on that. */
    @Test
    void noPinUndercutsTheBound() {
        int compared = 0;
        for (long seed = 0; seed < BUSES; seed++) {
            RandomBus bus = new RandomBus(seed);
            Result result = Solves.solve(bus.wanted(), Optional.of(bus.baseline()), 0);
            for (int listener : result.input().problem().occupancy().listeners().ecus()) {
                Ecu ecu = result.network().ecu(listener);
                Role other = ecu.role() == Role.PINNED_A ? Role.PINNED_B : Role.PINNED_A;
                Database pinned = bus.wanted()
                        .withNodes(bus.wanted().nodes().stream()
                                .map(node -> node.name().equals(ecu.name()) ? node.withRole(other) : node)
                                .toList());
                assertThat(Solves.solve(pinned, Optional.of(bus.baseline()), 0).slots())
                        .as("seed " + seed)
                        .isGreaterThanOrEqualTo(result.bound().slots());
                compared++;
            }
        }
        assertThat(compared).isPositive();
    }

    /** Solving judges the frames, and throws if they break a rule. */
    @Test
    void anyNodeMayBeAskedToBeTheGateway() {
        for (long seed = 0; seed < BUSES / 4; seed++) {
            RandomBus bus = new RandomBus(seed);
            Cluster cluster = bus.wanted().cluster();
            String gateway = seed % 2 == 0 ? "E0" : "Other";
            Database wanted = bus.wanted()
                    .withNodes(bus.wanted().nodes().stream()
                            .filter(node -> node.role() != Role.GATEWAY)
                            .toList())
                    .withCluster(Cluster.of(cluster.name(), cluster.bus(), gateway, cluster.parameters()));
            Database old = bus.baseline().bus();
            Database bare = old.withNodes(old.nodes().stream()
                            .filter(node -> node.role() != Role.GATEWAY)
                            .toList())
                    .withFrames(old.frames().stream()
                            .filter(frame -> !frame.sender().equals("GW"))
                            .toList())
                    .withCluster(Cluster.of(cluster.name(), cluster.bus(), "", cluster.parameters()));
            if (!cluster.bus().singleChannel()) {
                assertThat(Solves.solve(wanted, Optional.of(bus.baseline()), 0)
                                .input()
                                .warnings())
                        .as("seed " + seed)
                        .anyMatch(warning -> warning.contains("has GW as its gateway, not " + gateway));
                assertThat(Solves.solve(
                                        wanted,
                                        Optional.of(new Baseline(
                                                bare, "", Baseline.Keep.WHOLE_BUS, Baseline.Detail.FRAMES)),
                                        0)
                                .extendsABus())
                        .as("seed " + seed)
                        .isTrue();
            }
        }
    }

    private static void check(RandomBus bus, Map<String, Integer> seen) {
        Result result = Solves.solve(bus.wanted(), Optional.of(bus.baseline()), 0);
        Database old = bus.baseline().bus();
        Set<String> resent = result.changes(Change.Moved.class).stream()
                .map(Change.Moved::name)
                .collect(Collectors.toSet());
        int added = result.bus().cluster().staticSlots() - old.cluster().staticSlots();
        for (int f = 0; f < old.frames().size(); f++) {
            Frame was = old.frames().get(f);
            Frame is = result.bus().frames().get(f);
            assertThat(List.of(is.name(), is.channel(), is.sender(), is.bytes()))
                    .isEqualTo(List.of(was.name(), was.channel(), was.sender(), was.bytes()));
            assertThat(is.timings())
                    .isEqualTo(was.timings().stream()
                            .map(at -> new FrameTiming(
                                    at.slot() + (at.slot() > old.cluster().staticSlots() ? added : 0),
                                    at.baseCycle(),
                                    at.repetition()))
                            .toList());
            if (was.signals()
                    .noneMatch(signal -> resent.contains(old.signal(signal).name()))) {
                assertThat(is.readers()).containsAll(was.readers());
            }
            assertThat(contents(result.bus(), is, resent)).containsAll(contents(old, was, resent));
        }
        Database wanted = NetworkCompiler.complete(bus.wanted(), "", new Findings());
        Set<Fault.Key> allowed = Stream.concat(result.verdict().inherited().stream(), result.verdict().unmet().stream())
                .map(Fault::key)
                .collect(Collectors.toSet());
        assertThat(Validator.checkAnyLength(wanted, result.bus()))
                .allMatch(fault -> allowed.contains(fault.key()) || fault.rule() == Rule.P5);
        assertThat(result.verdict().inherited())
                .noneMatch(fault -> fault.subject().startsWith("n"));
        TakenCells cells = new TakenCells(result.input().problem().occupancy());
        Map.of(
                        "faulty",
                        result.verdict().inherited().stream().anyMatch(fault -> fault.rule() != Rule.P5),
                        "sound",
                        result.verdict().inherited().stream().allMatch(fault -> fault.rule() == Rule.P5),
                        "grown",
                        added > 0,
                        "proven by room",
                        result.isOptimal() && result.bound().source() == LowerBound.Source.ROOM,
                        "original in a gap",
                        result.schedule().placements().stream().anyMatch(p -> !p.isImage() && cells.gapOf(p) != null),
                        "image in a gap",
                        result.schedule().placements().stream().anyMatch(p -> p.isImage() && cells.gapOf(p) != null),
                        "event",
                        !result.schedule().events().isEmpty(),
                        "resent",
                        !resent.isEmpty())
                .forEach((kind, holds) -> seen.compute(
                        kind, (key, count) -> holds ? Integer.valueOf(count == null ? 1 : count + 1) : count));
    }

    /** Each signal that is to stay, with its PDU and its bits. */
    private static List<String> contents(Database bus, Frame frame, Set<String> resent) {
        return frame.pdus().stream()
                .flatMap(held -> held.pdu().signals().stream()
                        .filter(at -> !resent.contains(bus.signal(at.signal()).name()))
                        .map(at -> bus.signal(at.signal()).name() + " "
                                + held.pdu().name() + " " + held.position() + " " + held.updateBit() + " "
                                + at.position()))
                .toList();
    }
}
