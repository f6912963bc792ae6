package org.flexslot.formats.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.flexslot.formats.arxml.ArxmlRelease;
import org.flexslot.formats.source.Settings;
import org.flexslot.formats.write.AtomicFile;
import org.flexslot.formats.write.ResultFiles;
import org.flexslot.model.BufferLimits;
import org.flexslot.model.Bus;
import org.flexslot.model.Cars;
import org.flexslot.model.Channel;
import org.flexslot.model.Role;
import org.flexslot.model.Segment;
import org.flexslot.model.database.Baseline;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Findings;
import org.flexslot.model.database.Signal;
import org.flexslot.model.result.Proof;
import org.flexslot.model.result.Result;
import org.flexslot.model.result.Verdict;
import org.flexslot.solver.baseline.Groundwork;
import org.flexslot.solver.ilp.IlpSolver;
import org.flexslot.solver.search.BestSchedule;
import org.flexslot.solver.search.PlanSettings;
import org.flexslot.solver.search.SearchPlan;
import org.flexslot.solver.search.Standings;
import org.junit.jupiter.api.Test;

/** The summary, the report's data and the files, from results that are solved here. */
class ReportTest {
    private static Cars car() {
        return new Cars(4)
                .cyclic(0, 16, 10, 1)
                .cyclic(1, 16, 10, 0)
                .cyclic(2, 48, 5, 3)
                .cyclic(3, 48, 20, 0);
    }

    private static Result solve(Database wanted, Optional<Baseline> baseline) {
        Groundwork groundwork = new Groundwork(wanted, baseline, "", new Findings());
        Standings standings = SearchPlan.solve(
                groundwork.compiled().designs(), new PlanSettings(false, 1, OptionalInt.of(0), false), IlpSolver.NONE);
        BestSchedule best = standings.winner().orElseThrow();
        return groundwork.result(
                best.design(),
                best.schedule(),
                new Proof(
                        best.bound(),
                        best.singleChannelBound(),
                        0,
                        standings.designs().size(),
                        List.of(new Proof.Step(1, best.slots(), 1))),
                standings.remedy());
    }

    private static Result solve(Cars car) {
        return solve(apart(car.build(64)), Optional.empty());
    }

    /** E2 on A, and E3 on B. */
    private static Database apart(Database car) {
        Map<String, Role> pins = Map.of("E2", Role.PINNED_A, "E3", Role.PINNED_B);
        return car.withNodes(car.nodes().stream()
                .map(node -> node.withRole(pins.getOrDefault(node.name(), node.role())))
                .toList());
    }

    private static Database withSlots(Database car, int slots) {
        Bus bus = car.cluster().bus();
        return car.withCluster(Cluster.of(
                "",
                bus.withProfile(bus.profile().withSegment(new Segment.ToDesign(slots, List.of()))),
                "GW",
                Map.of()));
    }

    @Test
    void aWorkingBusHasItsFiguresAndNoMisfit() {
        Summary summary = new Summary(solve(car().event(2, 8, 50, 3)));
        assertThat(summary.headline()).isEqualTo("4 slots, proven optimal");
        assertThat(summary.misfit()).isEmpty();
        assertThat(summary.warnings()).isEmpty();
        assertThat(summary.figures())
                .containsEntry("signals", "5 scheduled, 0 not; 4 ECUs")
                .containsEntry("gateway slots", "0 on A, 1 on B")
                .containsEntry("cyclic PDUs", "4, each with an update bit")
                .hasEntrySatisfying("dynamic segment", text -> assertThat(text).startsWith("1 PDU(s), ids up to 5"))
                .hasEntrySatisfying("tightest event", text -> assertThat(text).endsWith("of 50 ms (s4 to E3)"));
    }

    @Test
    void eachWayOfNotWorkingLeadsTheHeadlineAndHasARemedy() {
        Summary late = new Summary(solve(car().event(2, 8, 8, 3)));
        assertThat(late.headline()).isEqualTo("Events can be late: 4 slots");
        assertThat(late.misfit().orElseThrow())
                .contains("s4_Event", "of 11 ms", "--common")
                .doesNotContain("would work");
        Summary buffers = new Summary(
                solve(car().buffers(new BufferLimits(128, List.of(new BufferLimits.OfNode("E3", 1)), true))));
        assertThat(buffers.headline()).isEqualTo("Too few buffers: 4 slots");
        assertThat(buffers.misfit().orElseThrow())
                .contains("E3 needs 2 and has 1", "What would work: --buffers E3=2 (tried)");
        Summary tooLong = new Summary(solve(withSlots(apart(car().build(64)), 3), Optional.empty()));
        assertThat(tooLong.headline()).isEqualTo("Does not fit: 4 slots, with room for 3");
        assertThat(tooLong.misfit().orElseThrow()).contains("--static-slots 4");
    }

    @Test
    void aRemedyThatWasNotTriedIsNotSaidToWork() {
        Result tried = solve(car().buffers(new BufferLimits(1, List.of(), true)));
        Verdict verdict = tried.verdict();
        Result untried = new Result(
                tried.input(),
                tried.schedule(),
                tried.deployment(),
                tried.dynamic(),
                new Verdict(verdict.unmet(), List.of(), verdict.buffers(), verdict.latencies(), Optional.empty()),
                tried.proof(),
                Optional.empty());
        assertThat(new Summary(untried).misfit().orElseThrow())
                .contains("What may help: more --buffers")
                .doesNotContain("would work");
    }

    @Test
    void anOpenPayloadIsNamed() {
        Result result = solve(car().build(Cluster.AUTO_PAYLOAD), Optional.empty());
        assertThat(new Summary(result).warnings())
                .singleElement()
                .asString()
                .startsWith("a payload of " + result.network().bus().payloadBits() / 8 + " bytes is taken");
    }

    @Test
    void whatMovedAgainstTheBaselineIsListedWithBothPlaces() {
        Result first = solve(car().event(2, 8, 50, 0));
        Result next = solve(
                withSlots(apart(car().event(2, 8, 50, 0).cyclic(0, 8, 10, 1).build(64)), 5),
                Optional.of(new Baseline(first.bus(), "GW", Baseline.Keep.POSITIONS, Baseline.Detail.PLACES)));
        assertThat(Moves.of(next))
                .containsExactly(new Moves.Line(
                        "s4_Event",
                        false,
                        "A5, cycle 0 of 1",
                        "A6, cycle 0 of 1",
                        "the static segment has grown over its id"));
        Summary summary = new Summary(next);
        assertThat(summary.figures()).containsEntry("baseline", "1 signal(s) moved, 1 added, 0 removed");
        assertThat(summary.warnings())
                .singleElement()
                .asString()
                .contains("every ECU", "NUMBER-OF-STATIC-SLOTS from 4 to 5");
    }

    /** E2 fills 7 of its slot's 8 bytes in each of 200 cycles a second, and E3 as many in every fourth. */
    @Test
    void freeRoomCountsSlotsAndBytes() {
        FreeRoom room = new FreeRoom(
                solve(withSlots(apart(car().build(64)), 10), Optional.empty()).bus());
        assertThat(Channel.BOTH.stream().map(room::slots)).containsExactly(6L, 6L);
        assertThat(room.byEcu())
                .contains(new FreeRoom.OfEcu("E2", Channel.A, 200), new FreeRoom.OfEcu("E3", Channel.B, 1600 - 350));
    }

    @Test
    void thePageHoldsItsDataWithNamesAsText() throws IOException {
        Database car = apart(car().event(2, 8, 50, 3).build(64));
        List<Signal> signals = new ArrayList<>(car.signals());
        signals.set(0, signals.get(0).withName("</script><b>"));
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Report.write(
                solve(
                        new Database(car.cluster(), List.of(), car.nodes(), signals, List.of(), List.of()),
                        Optional.empty()),
                out);
        String page = out.toString(StandardCharsets.UTF_8);
        assertThat(page).doesNotContain("</script><b>", "/*DATA*/");
        Map<String, Object> data = JSON.std.mapFrom(page.substring(page.indexOf("{\"headline\"")));
        assertThat(data).containsEntry("slots", 4).containsEntry("channels", List.of("A", "B"));
        assertThat(column(data, "signals", "name")).containsExactly("</script><b>", "s1", "s2", "s3", "s4");
        assertThat(column(data, "placements", "signal"))
                .as("two of the five have images")
                .hasSize(7);
        assertThat(column(data, "latencies", "viaGateway"))
                .filteredOn(flag -> flag.equals(1))
                .hasSize(2);
    }

    @SuppressWarnings("unchecked")
    private static List<Object> column(Map<String, Object> data, String table, String name) {
        return ((Map<String, List<Object>>) data.get(table)).get(name);
    }

    @Test
    void theFilesAreThoseAskedForAndRunJsonCountsTheChanges() throws IOException {
        Result next = solve(
                apart(car().cyclic(0, 8, 10, 1).build(64)),
                Optional.of(new Baseline(solve(car()).bus(), "GW", Baseline.Keep.POSITIONS, Baseline.Detail.PLACES)));
        Map<String, AtomicFile.Content> files = ResultFiles.of(
                next,
                Map.of(),
                Set.of(ResultFiles.Output.CSV, ResultFiles.Output.JSON),
                ArxmlRelease.of(new Settings()));
        Map<String, String> texts = new HashMap<>();
        for (var file : files.entrySet()) {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            file.getValue().writeTo(out);
            texts.put(file.getKey(), out.toString(StandardCharsets.UTF_8));
        }
        assertThat(texts).containsOnlyKeys("schedule.json", "schedule.csv", "latency.csv", "run.json");
        assertThat(JSON.std.mapFrom(texts.get("run.json"))).containsEntry("changes", Map.of("signal-added", 1));
        assertThat(JSON.std.mapFrom(texts.get("schedule.json")))
                .containsEntry("slots", 4)
                .containsEntry("lowerBoundScope", "baseline");
        assertThat(texts.get("schedule.csv").lines()).hasSize(1 + 6);
        assertThat(texts.get("latency.csv").lines()).hasSize(1 + 5);
    }
}
