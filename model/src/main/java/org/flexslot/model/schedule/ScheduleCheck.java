package org.flexslot.model.schedule;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.flexslot.model.Channel;
import org.flexslot.model.Limits;
import org.flexslot.model.Profile;
import org.flexslot.model.Wiring;
import org.flexslot.model.check.Fault;
import org.flexslot.model.check.Rule;
import org.flexslot.model.problem.Ecu;
import org.flexslot.model.problem.EventPlace;
import org.flexslot.model.problem.ImageOrder;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.PlacementTable;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.problem.Spacing;
import org.flexslot.model.problem.Transmission;
import org.jspecify.annotations.Nullable;

/** Holds what a worker returns against rules R1 to R9, in the terms of the problem. */
public final class ScheduleCheck {
    private final Network network;
    private final Schedule schedule;
    private final ImageOrder imageOrder;
    private final List<Fault> faults = new ArrayList<>();

    private ScheduleCheck(Network network, Schedule schedule) {
        this.network = network;
        this.schedule = schedule;
        imageOrder = new ImageOrder(network.bus());
    }

    /** Every broken rule. */
    public static List<Fault> check(Network network, Schedule schedule) {
        List<Fault> faults = checkAnyLength(Problem.of(network), schedule);
        if (schedule.slots() > Limits.SLOTS) {
            faults.add(Fault.ofBus(
                    Rule.R7, "slot " + schedule.slots() + " is in use, but slot ids end at " + Limits.SLOTS));
        }
        return faults;
    }

    /** Every broken rule but the limit of 1023 slots, which a search may still be on its way to meet. */
    public static List<Fault> checkAnyLength(Problem stated, Schedule schedule) {
        if (stated.loose().count() > 0 && !schedule.grouping().suits(stated)) {
            return List.of(Fault.ofBus(Rule.P1, "the PDUs do not hold the loose signals"));
        }
        Problem problem = schedule.grouping().applyTo(stated);
        ScheduleCheck validator = new ScheduleCheck(problem.network(), schedule);
        validator.checkIndices();
        if (validator.faults.isEmpty()) {
            validator.checkWiring();
            validator.checkKeySlots();
            validator.checkDeliveries();
            validator.checkReserved();
            validator.faults.addAll(SlotCheck.check(problem.network(), schedule));
            validator.faults.addAll(OccupancyCheck.check(problem, schedule));
            validator.faults.addAll(EventCheck.check(problem, schedule));
        }
        return validator.faults;
    }

    private void checkIndices() {
        int ecus = network.ecus().size();
        boolean known = schedule.assignment().wirings().size() == ecus;
        for (Placement p : schedule.placements()) {
            known &= p.transmission() >= 0
                    && p.transmission() < network.transmissions().size();
            known &= p.isImage() ? p.sender() == network.gateway() : p.sender() >= 0 && p.sender() < ecus;
        }
        for (KeySlot key : schedule.keySlots()) {
            known &= key.ecu() >= 0 && key.ecu() <= ecus;
        }
        for (EventPlace place : schedule.events()) {
            known &= place.event() >= 0 && place.event() < network.events().size();
        }
        if (!known) {
            faults.add(Fault.ofBus(Rule.R2, "the schedule is for a network with other ECUs or signals"));
        }
    }

    private void checkWiring() {
        for (int e = 0; e < network.ecus().size(); e++) {
            Ecu ecu = network.ecu(e);
            Wiring wiring = schedule.assignment().of(e);
            if (!ecu.role().allows(wiring)) {
                fault(
                        Rule.R1,
                        ecu.name(),
                        "is wired to " + wiring + ", but belongs on "
                                + ecu.role().channels());
            }
        }
    }

    private void checkKeySlots() {
        Set<Integer> owners = new HashSet<>();
        Set<Integer> slots = new HashSet<>();
        for (KeySlot key : schedule.keySlots()) {
            String name = network.ecu(key.ecu()).name();
            if (!network.canHaveKeySlot(key.ecu())) {
                fault(Rule.R9, name, "has a key slot, but is not a common ECU");
            } else if (!owners.add(key.ecu())) {
                fault(Rule.R9, name, "has two key slots");
            }
            if (key.slot() < 1 || !slots.add(key.slot())) {
                fault(Rule.R9, name, "has the key slot " + key.slot() + ", which is not a slot id of its own");
            }
        }
        owners.remove(network.gateway());
        if (owners.size() < network.syncEcus()) {
            faults.add(Fault.ofBus(
                    Rule.R9, "two common ECUs need a key slot for their sync frames; found " + owners.size()));
        }
    }

    private void checkDeliveries() {
        PlacementTable sent = new PlacementTable(network);
        for (Placement p : schedule.placements()) {
            if (sent.get(p.transmission(), p.channel()) != null) {
                fault(
                        Rule.R2,
                        network.transmission(p.transmission()).name(),
                        "is sent twice on channel " + p.channel());
            }
            sent.put(p);
        }
        for (int s = 0; s < network.transmissions().size(); s++) {
            Transmission transmission = network.transmission(s);
            Placement onA = sent.get(s, Channel.A);
            Placement onB = sent.get(s, Channel.B);
            if (!isOriginal(onA, transmission) && !isOriginal(onB, transmission)) {
                fault(
                        Rule.R2,
                        transmission.name(),
                        "is never sent by its sender " + network.senderName(transmission.sender()));
                continue;
            }
            if (transmission.copy() > 0 && !Channel.BOTH.stream().allMatch(isSpaced(sent, s))) {
                fault(Rule.P8, transmission.name(), "is not evenly spaced from the PDU's other places");
            }
            checkChannel(transmission, Channel.A, onA, onB);
            checkChannel(transmission, Channel.B, onB, onA);
            if (transmission.faultTolerant() && !areTwins(onA, onB, transmission)) {
                fault(
                        Rule.R5,
                        transmission.name(),
                        "is fault-tolerant, but is not sent at one position on both channels");
            }
        }
    }

    private Predicate<Channel> isSpaced(PlacementTable sent, int index) {
        Transmission transmission = network.transmission(index);
        return channel -> {
            Placement first = sent.get(index - transmission.copy(), channel);
            Placement own = sent.get(index, channel);
            return (first == null || own == null)
                    ? (first == null && own == null)
                    : own.slot()
                            == first.slot()
                                    + Spacing.slotsAfterFirst(
                                            network.bus(), transmission.copies(), transmission.copy());
        };
    }

    private void checkReserved() {
        Profile profile = network.bus().profile();
        if (schedule.placements().stream().anyMatch(p -> profile.isReserved(p.channel(), p.slot()))
                || schedule.keySlots().stream()
                        .anyMatch(key -> network.bus().channels().stream()
                                .anyMatch(channel -> profile.isReserved(channel, key.slot())))) {
            faults.add(Fault.ofBus(Rule.P7, "a reserved slot is in use"));
        }
    }

    private static boolean isOriginal(@Nullable Placement placement, Transmission transmission) {
        return placement != null && placement.sender() == transmission.sender();
    }

    private static boolean areTwins(@Nullable Placement a, @Nullable Placement b, Transmission transmission) {
        return a != null
                && b != null
                && isOriginal(a, transmission)
                && isOriginal(b, transmission)
                && a.samePosition(b);
    }

    private void checkChannel(
            Transmission transmission, Channel channel, @Nullable Placement here, @Nullable Placement opposite) {
        String sender = network.senderName(transmission.sender());
        if (here == null) {
            if (!network.neededOn(channel, transmission, schedule.assignment()).isEmpty()) {
                fault(Rule.R3, transmission.name(), "never reaches its receivers on channel " + channel);
            }
        } else if (here.isImage()) {
            if (network.ecu(transmission.sender()).isCommon() || network.bus().singleChannel()) {
                fault(
                        Rule.R3,
                        transmission.name(),
                        "is forwarded by the gateway, but " + sender + " must send it itself");
            } else if (opposite != null && !imageOrder.holds(transmission, opposite, here)) {
                fault(
                        Rule.R4,
                        transmission.name(),
                        "has an image (" + here.position() + ") that does not follow its original ("
                                + opposite.position() + ")");
            }
        } else if (here.sender() != transmission.sender()) {
            fault(
                    Rule.R2,
                    transmission.name(),
                    "is sent by " + network.senderName(here.sender()) + ", not by " + sender);
        } else if (!schedule.assignment().of(transmission.sender()).reaches(channel)) {
            fault(
                    Rule.R2,
                    transmission.name(),
                    "is sent on channel " + channel + ", which " + sender + " is not wired to");
        }
    }

    private void fault(Rule rule, String subject, String predicate) {
        faults.add(Fault.of(rule, subject, predicate));
    }
}
