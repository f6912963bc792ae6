package org.flexslot.engine;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.formats.source.StoredSchedule;
import org.flexslot.model.Bus;
import org.flexslot.model.BusTiming;
import org.flexslot.model.Limits;
import org.flexslot.model.Role;
import org.flexslot.model.VariantSet;
import org.flexslot.model.Wiring;
import org.flexslot.model.check.Fault;
import org.flexslot.model.check.Rule;
import org.flexslot.model.database.Baseline;
import org.flexslot.model.database.BitPositions;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.Timing;
import org.flexslot.solver.compile.Windows;
import org.jspecify.annotations.Nullable;

/**
 * Completes a schedule.json to a bus that the validator can judge. The input gives what the file leaves out: receivers,
 * variants, multiplexers, and in old files lengths and periods. What no frame could express is a fault at once.
 */
final class ListedSchedule {
    /** No search gets this far. A higher slot is not put on the bus, since the checks keep a bit for each. */
    private static final int HIGHEST_SLOT = 2 * Limits.HOPELESS_SLOTS;

    private final Database wanted;
    private final Bus bus;
    private final Baseline baseline;
    private final Database listed;
    private final int staticSlots;
    private final Map<String, Node> ecus = new HashMap<>();
    private final Map<String, Integer> wantedSignals = new HashMap<>();
    private final @Nullable Pdu[] wantedMessages;
    private final Set<String> messageNames;
    private final Map<String, Pdu> completedMessages = new HashMap<>();

    /** By signal and channel, how many static places it has had so far. */
    private final int[][] timesSent;

    private final List<Fault> faults = new ArrayList<>();
    private final Database database;

    /** Takes the input with its defaults filled in. */
    ListedSchedule(Database wanted, Baseline baseline, StoredSchedule.Claims claims) {
        this.wanted = wanted;
        this.baseline = baseline;
        bus = wanted.cluster().bus();
        listed = baseline.bus();
        staticSlots = listed.cluster().staticSlots();
        wanted.nodes().stream()
                .filter(node -> node.listed() && node.role() != Role.GATEWAY)
                .forEach(node -> ecus.put(node.name(), node));
        wanted.signals().forEach(signal -> wantedSignals.put(signal.name(), wantedSignals.size()));
        wantedMessages = wanted.messageBySignal();
        messageNames = listed.messages().stream().map(Pdu::name).collect(Collectors.toSet());
        timesSent = new int[wanted.signals().size()][2];
        checkKeySlots();
        BusTiming timing = new BusTiming(bus, staticSlots);
        List<Frame> places = new ArrayList<>();
        for (Frame place : listed.frames()) {
            complete(place, timing.staticSlots()).ifPresent(places::add);
        }
        checkClaims(claims);
        database = new ListedFrames(wanted, nodes(), timing).database(places, List.copyOf(completedMessages.values()));
    }

    /** With the input's signals, under the input's indices. */
    Database database() {
        return database;
    }

    List<Fault> faults() {
        return faults;
    }

    private void checkKeySlots() {
        baseline.keySlots().forEach((name, slot) -> {
            Node ecu = ecus.get(name);
            if (slot > HIGHEST_SLOT) {
                faults.add(Fault.of(Rule.R9, name, "has the key slot " + slot + ", which does not exist"));
            } else if (ecu == null && !name.equals(baseline.gateway())) {
                faults.add(Fault.of(Rule.R9, name, "has a key slot, but is no ECU of the input"));
            } else if (ecu != null && !bus.singleChannel() && !ecu.role().allows(Wiring.AB)) {
                faults.add(Fault.of(Rule.R9, name, "has a key slot, but is not a common ECU"));
            }
        });
    }

    private void checkClaims(StoredSchedule.Claims claims) {
        int slots = listed.slots();
        if (claims.slots() != slots) {
            faults.add(Fault.of(
                    Rule.CLAIM, "'slots'", "says " + claims.slots() + ", but the highest slot in use is " + slots));
        }
        if (claims.lowerBound() > slots) {
            faults.add(Fault.of(
                    Rule.CLAIM,
                    "'lowerBound'",
                    "says " + claims.lowerBound() + ", more than this very schedule takes"));
        }
        if (claims.status().equals("optimal") != (claims.lowerBound() == slots)) {
            faults.add(Fault.of(Rule.CLAIM, "'status'", "must be 'optimal' exactly when slots equals lowerBound"));
        }
    }

    /** The input's nodes, wired as the file says. A gateway is one of them unless an ECU houses it. */
    private List<Node> nodes() {
        Map<String, Wiring> wirings = baseline.wirings();
        Map<String, Integer> keySlots = baseline.keySlots();
        boolean hasGateway =
                !bus.singleChannel() && bus.profile().gateway().host().isEmpty();
        List<Node> nodes = new ArrayList<>();
        for (Node node : wanted.nodes()) {
            boolean isGateway = node.role() == Role.GATEWAY;
            if (isGateway ? hasGateway : node.listed()) {
                nodes.add(new Node(
                        node.name(),
                        node.role(),
                        true,
                        isGateway ? VariantSet.NONE : node.variants(),
                        Optional.ofNullable(isGateway ? Wiring.AB : wirings.get(node.name())),
                        Optional.ofNullable(keySlots.get(isGateway ? baseline.gateway() : node.name()))
                                .filter(slot -> slot <= HIGHEST_SLOT)
                                .map(slot -> new Node.KeySlotUse(slot, true)),
                        Map.of(),
                        ""));
            }
        }
        return nodes;
    }

    /** One listed place in the input's terms. Empty if it cannot be on the bus. */
    private Optional<Frame> complete(Frame place, int lastStaticSlot) {
        Frame.PduInstance held = place.pdus().get(0);
        FrameTiming at = place.timings().get(0);
        boolean isStatic = at.slot() <= staticSlots;
        boolean isMessage = messageNames.contains(held.pdu().name());
        String subject = isMessage
                ? held.pdu().name()
                : listed.signal(held.pdu().signals().get(0).signal()).name();
        if (!isMessage && bus.profile().hasPdus()) {
            return refuse(
                    Rule.P1,
                    subject,
                    "is listed in slot " + place.channel() + at.slot() + ", where no PDU of the input has it so");
        }
        Pdu pdu = isMessage && isStatic
                ? completedMessages.computeIfAbsent(subject, name -> complete(held.pdu(), true, true))
                : complete(held.pdu(), isMessage, isStatic);
        boolean isImage = place.sender().equals(baseline.gateway());
        if (isStatic && held.pdu().signals().isEmpty()) {
            return refuse(Rule.R2, subject, "is scheduled, but holds no signal of the input");
        } else if (pdu.signals().isEmpty()) {
            return Optional.empty();
        } else if (at.slot() > HIGHEST_SLOT) {
            return refuse(Rule.R7, subject, "is in slot " + at.slot() + ", which does not exist");
        } else if (!isImage && !ecus.containsKey(place.sender())) {
            return refuse(Rule.R2, subject, "is sent by " + place.sender() + ", which is no ECU of the input");
        } else if (isStatic && isOneTooMany(pdu, place)) {
            return refuse(Rule.R2, subject, "is sent twice on channel " + place.channel());
        } else if (!isStatic && (at.slot() <= lastStaticSlot || at.repetition() < 1 || at.baseCycle() < 0)) {
            // The validator names the events that have no frame.
            return Optional.empty();
        }
        int updateBit = bus.profile().updateBits() ? held.updateBit() : SignalInstance.NONE;
        return Optional.of(new Frame(
                "",
                0,
                place.kind(),
                place.channel(),
                List.of(isStatic ? complete(at, pdu, subject) : at),
                isImage ? wanted.cluster().gateway() : place.sender(),
                List.of(),
                List.of(new Frame.PduInstance(pdu, held.position(), updateBit)),
                VariantSet.NONE));
    }

    private Optional<Frame> refuse(Rule rule, String subject, String predicate) {
        faults.add(Fault.of(rule, subject, predicate));
        return Optional.empty();
    }

    /** Keeps the signals that the input has in this segment. A file may hold events that the input leaves out. */
    private Pdu complete(Pdu pdu, boolean isMessage, boolean isStatic) {
        List<SignalInstance> instances = new ArrayList<>();
        for (SignalInstance at : pdu.signals()) {
            Signal then = listed.signal(at.signal());
            Integer index = wantedSignals.get(then.name());
            if (index != null
                    && (isInSegment(wanted.signal(index), isStatic)
                            || (isMessage && isStatic && wanted.signal(index).isEvent()))) {
                instances.add(isMessage ? member(at, then, index, pdu.name()) : loose(at, index));
            } else if (isStatic) {
                faults.add(Fault.of(Rule.R2, then.name(), "is scheduled, but is no signal of the input"));
            }
        }
        int bytes = pdu.bytes();
        if (isMessage && bytes == 0) {
            int bits = instances.stream()
                    .mapToInt(at -> at.start() + wanted.signal(at.signal()).bits())
                    .max()
                    .orElse(0);
            bytes = Math.max(0, (bits + 7) / 8);
        }
        return Pdu.of(pdu.name(), bytes, instances);
    }

    private boolean isInSegment(Signal signal, boolean isStatic) {
        return isStatic
                ? signal.isSchedulable()
                : signal.isEvent() && bus.profile().schedulesEvents();
    }

    /** An offset counts along the bus's byte order, which a file may leave to the input. */
    private SignalInstance loose(SignalInstance at, int index) {
        return SignalInstance.at(index, BitPositions.along(bus.bigEndian(), at.start()), bus.bigEndian());
    }

    /** The input's message gives the multiplexer and the update bit. Without one, only the file says how the signal lies. */
    private SignalInstance member(SignalInstance at, Signal then, int index, String pdu) {
        Signal now = wanted.signal(index);
        Pdu message = wantedMessages[index];
        if (message != null && bus.profile().hasPdus() && then.bits() > 0 && now.bits() > then.bits()) {
            faults.add(Fault.of(
                    Rule.R7, now.name(), "has " + then.bits() + " bits in " + pdu + ", and needs " + now.bits()));
        }
        if (message != null && bus.profile().hasPdus()) {
            SignalInstance stated = message.signals().stream()
                    .filter(each -> each.signal() == index)
                    .findFirst()
                    .orElseThrow();
            if (baseline.detail() != Baseline.Detail.PLACES
                    && !at.selection()
                            .map(SignalInstance.Selection::codes)
                            .equals(stated.selection().map(SignalInstance.Selection::codes))) {
                faults.add(Fault.of(Rule.P1, now.name(), "is on other pages of " + pdu + " than in the input"));
            }
            return new SignalInstance(index, at.position(), at.bigEndian(), stated.updateBit(), stated.selection());
        } else if (bus.profile().hasPdus()
                && ((then.bits() > 0 && now.bits() > then.bits())
                        || now.coding().isBigEndianOn(bus) != at.bigEndian())) {
            faults.add(Fault.of(
                    Rule.P1, now.name(), "is shorter or has another byte order in " + pdu + " than in the input"));
        }
        return SignalInstance.at(index, at.position(), at.bigEndian());
    }

    /** Counts the place. Only what is faster than the cycle, or has a deadline, may have several on a channel: two, or four. */
    private boolean isOneTooMany(Pdu pdu, Frame place) {
        long period =
                signals(pdu).mapToLong(signal -> signal.timing().period()).min().orElseThrow();
        boolean hasDeadline = bus.profile().hasPdus()
                && signals(pdu).anyMatch(signal -> signal.timing().allowance() != Timing.NO_DEADLINE);
        int copies = hasDeadline || (period > 0 && 2 * period < bus.cycleMicros())
                ? 4
                : period > 0 && period < bus.cycleMicros() ? 2 : 1;
        int most = 0;
        for (int signal : pdu.signals().stream()
                .mapToInt(SignalInstance::signal)
                .distinct()
                .toArray()) {
            most = Math.max(most, ++timesSent[signal][place.channel().index()]);
        }
        return most > copies;
    }

    private FrameTiming complete(FrameTiming at, Pdu pdu, String subject) {
        int period = at.repetition();
        if (Integer.bitCount(period) != 1 || period > Limits.CYCLES) {
            if (period != 0) {
                faults.add(Fault.of(
                        Rule.R2, subject, "is sent every " + period + " cycles, and not every 1, 2, 4 ... 64"));
            }
            period = signals(pdu)
                    .mapToInt(signal -> Windows.period(signal.timing(), bus.cycleMicros()))
                    .min()
                    .orElseThrow();
        }
        if (at.baseCycle() < 0 || at.baseCycle() >= period) {
            faults.add(Fault.of(
                    Rule.R6, subject, "starts in cycle " + at.baseCycle() + ", outside its period of " + period));
        }
        return new FrameTiming(at.slot(), Math.floorMod(at.baseCycle(), period), period);
    }

    private Stream<Signal> signals(Pdu pdu) {
        return pdu.signals().stream().map(at -> wanted.signal(at.signal()));
    }
}
