package org.flexslot.engine;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.formats.read.Reading;
import org.flexslot.formats.report.Timeliness;
import org.flexslot.formats.source.StoredSchedule;
import org.flexslot.model.Bus;
import org.flexslot.model.BusTiming;
import org.flexslot.model.InputException;
import org.flexslot.model.Role;
import org.flexslot.model.check.Fault;
import org.flexslot.model.check.Latencies;
import org.flexslot.model.check.StartUp;
import org.flexslot.model.check.Validator;
import org.flexslot.model.database.Baseline;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.FramePlaces;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Signal;
import org.flexslot.solver.compile.NetworkCompiler;

/**
 * A stored schedule, judged against the input.
 *
 * @param warnings what the user should know that breaks no rule
 * @param figures labelled lines on the dynamic segment and on deadlines
 */
public record Validation(Bus bus, int slots, List<Fault> faults, List<String> warnings, Map<String, String> figures) {

    /** Takes a schedule.json, FIBEX or ARXML file, or nothing for the frames that the input itself holds. */
    public static Validation of(Reading reading, Optional<StoredSchedule> given) {
        given.ifPresent(stored -> stored.baseline().requireVariantsStay(reading.database(), reading.files()));
        Optional<StoredSchedule.Claims> claims = given.flatMap(StoredSchedule::claims);
        if (claims.isPresent()) {
            return ofScheduleJson(
                    reading, given.orElseThrow().renamed(reading.longNames()).baseline(), claims.get());
        }
        Database onBus = given.map(stored -> stored.baseline().bus()).orElse(reading.database());
        Database wanted =
                NetworkCompiler.completeBeside(onBus, reading.database(), reading.files(), reading.findings());
        if (onBus.frames().isEmpty()) {
            throw new InputException("the input holds no schedule. Name one with --schedule schedule.json.");
        }
        reading.findings()
                .notice(
                        reading.files(),
                        describedOtherwise(wanted, onBus),
                        "signal(s) have a shorter length, another coding or further receivers than the schedule's file gives them. That breaks no rule of the bus, but its ECUs need new software (see flexslot diff)");
        return judge(wanted, onBus, List.of(), reading.findings().warnings());
    }

    private static List<String> describedOtherwise(Database wanted, Database onBus) {
        Map<String, Signal> exported = new HashMap<>();
        onBus.signals().forEach(signal -> exported.put(signal.name(), signal));
        Set<String> wired = onBus.nodes().stream()
                .filter(node -> node.wiring().isPresent() && node.role() != Role.GATEWAY)
                .map(Node::name)
                .collect(Collectors.toSet());
        return wanted.signals().stream()
                .filter(signal -> {
                    Signal there = exported.get(signal.name());
                    return there != null
                            && (signal.bits() < there.bits()
                                    || (!signal.coding().equals(Coding.RAW)
                                            && (signal.coding().type()
                                                            != there.coding().type()
                                                    || !signal.coding()
                                                            .scales()
                                                            .equals(there.coding()
                                                                    .scales())))
                                    || signal.receivers().stream()
                                            .anyMatch(ecu -> wired.contains(ecu)
                                                    && !ecu.equals(signal.sender())
                                                    && !there.receivers().contains(ecu)));
                })
                .map(Signal::name)
                .toList();
    }

    /** The file's byte order holds, since its offsets count along that, and so does its payload if the input leaves that open. */
    private static Validation ofScheduleJson(Reading reading, Baseline baseline, StoredSchedule.Claims claims) {
        Cluster stored = baseline.bus().cluster();
        Cluster cluster = reading.database().cluster();
        if (stored.byteOrder() != Coding.ByteOrder.ANY) {
            cluster = cluster.withByteOrder(stored.byteOrder());
        }
        if (cluster.payloadBits() == Cluster.AUTO_PAYLOAD) {
            cluster = cluster.withPayloadBits(stored.payloadBits());
        }
        Database wanted =
                NetworkCompiler.complete(reading.database().withCluster(cluster), reading.files(), reading.findings());
        ListedSchedule listed = new ListedSchedule(wanted, baseline, claims);
        return judge(
                wanted, listed.database(), listed.faults(), reading.findings().warnings());
    }

    private static Validation judge(Database wanted, Database onBus, List<Fault> earlier, List<String> notices) {
        Bus bus = wanted.cluster().bus();
        List<String> warnings = new ArrayList<>(notices);
        List<String> unchecked = wanted.variants().stream()
                .filter(variant ->
                        !onBus.variants().isEmpty() && onBus.variants().stream().noneMatch(variant::equalsIgnoreCase))
                .toList();
        if (!unchecked.isEmpty()) {
            warnings.add("the schedule's file does not hold the variant(s) " + Errors.some(unchecked)
                    + ", so they are not checked");
        }
        if (onBus.slots() * onBus.cluster().slotMicros() > bus.cycleMicros()
                || (!wanted.frames().equals(onBus.frames()) && !new BusTiming(bus, onBus.slots()).fits())) {
            warnings.add(
                    onBus.slots() + " slots do not fit the cycle, which holds " + new BusTiming(bus, 0).slotCapacity());
        }
        StartUp.problem(onBus).ifPresent(warnings::add);
        return new Validation(
                bus,
                onBus.slots(),
                Stream.concat(earlier.stream(), Validator.check(wanted, onBus).stream())
                        .distinct()
                        .toList(),
                warnings,
                new Timeliness(FramePlaces.dynamic(onBus, ""), Latencies.withDeadlines(wanted, onBus)).figures());
    }
}
