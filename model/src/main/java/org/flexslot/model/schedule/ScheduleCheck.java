package org.flexslot.model.schedule;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.flexslot.model.Channel;
import org.flexslot.model.Fault;
import org.flexslot.model.Limits;
import org.flexslot.model.Wiring;
import org.flexslot.model.problem.Ecu;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Transmission;
import org.jspecify.annotations.Nullable;

/** Judges a schedule against rules R1 to R9. It shares no code with the solver. */
public final class ScheduleCheck {
    private final Network network;
    private final Schedule schedule;
    private final List<Fault> faults = new ArrayList<>();

    private ScheduleCheck(Network network, Schedule schedule) {
        this.network = network;
        this.schedule = schedule;
    }

    /** Every broken rule. */
    public static List<Fault> check(Network network, Schedule schedule) {
        List<Fault> faults = checkAnyLength(network, schedule);
        if (schedule.slots() > Limits.SLOTS) {
            faults.add(new Fault("R7", "slot " + schedule.slots() + " is in use, but slot ids end at " + Limits.SLOTS));
        }
        return faults;
    }

    /** Every broken rule but the limit of 1023 slots, which a search may still be on its way to meet. */
    public static List<Fault> checkAnyLength(Network network, Schedule schedule) {
        ScheduleCheck validator = new ScheduleCheck(network, schedule);
        validator.checkIndices();
        if (validator.faults.isEmpty()) {
            validator.checkWiring();
            validator.checkKeySlots();
            validator.checkDeliveries();
            validator.faults.addAll(SlotCheck.check(network, schedule));
        }
        return validator.faults;
    }

    private void checkIndices() {
        int ecus = network.ecus().size();
        boolean known = schedule.assignment().wirings().size() == ecus;
        for (Placement p : schedule.placements()) {
            known &= p.signal() >= 0 && p.signal() < network.signals().size();
            known &= p.sender() >= Placement.GATEWAY && p.sender() < ecus;
        }
        for (KeySlot key : schedule.keySlots()) {
            known &= key.ecu() >= 0 && key.ecu() < ecus;
        }
        if (!known) {
            fault("R2", "the schedule is for a network with other ECUs or signals");
        }
    }

    private void checkWiring() {
        for (int e = 0; e < network.ecus().size(); e++) {
            Ecu ecu = network.ecu(e);
            Wiring wiring = schedule.assignment().of(e);
            if (!ecu.role().allows(wiring)) {
                String expected = switch (ecu.role()) {
                    case COMMON -> "it is a common ECU, on both channels";
                    case FREE -> "it has one port";
                    case PINNED_A -> "it must be on A";
                    case PINNED_B -> "it must be on B";
                };
                fault("R1", ecu.name() + " is wired to " + wiring + ", but " + expected);
            }
        }
    }

    private void checkKeySlots() {
        Set<Integer> owners = new HashSet<>();
        Set<Integer> slots = new HashSet<>();
        for (KeySlot key : schedule.keySlots()) {
            String name = network.ecu(key.ecu()).name();
            if (!network.ecu(key.ecu()).isCommon()) {
                fault("R9", name + " has a key slot, but is not a common ECU");
            } else if (!owners.add(key.ecu())) {
                fault("R9", name + " has two key slots");
            }
            if (key.slot() < 1 || !slots.add(key.slot())) {
                fault("R9", "key slot " + key.slot() + " of " + name + " is not a slot id of its own");
            }
        }
        if (!network.bus().singleChannel() && owners.size() < 2) {
            fault("R9", "two common ECUs need a key slot for their sync frames; found " + owners.size());
        }
    }

    private void checkDeliveries() {
        @Nullable Placement[] sent = new Placement[2 * network.signals().size()];
        for (Placement p : schedule.placements()) {
            int index = 2 * p.signal() + p.channel().index();
            if (sent[index] != null) {
                fault("R2", network.signal(p.signal()).name() + " is sent twice on channel " + p.channel());
            }
            sent[index] = p;
        }
        for (int s = 0; s < network.signals().size(); s++) {
            Transmission signal = network.signal(s);
            Placement onA = sent[2 * s];
            Placement onB = sent[2 * s + 1];
            if (!isOriginal(onA, signal) && !isOriginal(onB, signal)) {
                fault("R2", signal.name() + " is never sent by its sender " + network.senderName(signal.sender()));
                continue;
            }
            checkChannel(signal, Channel.A, onA, onB);
            checkChannel(signal, Channel.B, onB, onA);
            if (signal.faultTolerant() && !areTwins(onA, onB, signal)) {
                fault("R5", signal.name() + " is fault-tolerant, but is not sent at one position on both channels");
            }
        }
    }

    private static boolean isOriginal(@Nullable Placement placement, Transmission signal) {
        return placement != null && placement.sender() == signal.sender();
    }

    private static boolean areTwins(@Nullable Placement a, @Nullable Placement b, Transmission signal) {
        return a != null && b != null && isOriginal(a, signal) && isOriginal(b, signal) && a.samePosition(b);
    }

    private void checkChannel(
            Transmission signal, Channel channel, @Nullable Placement here, @Nullable Placement opposite) {
        String sender = network.senderName(signal.sender());
        if (here == null) {
            if (!network.neededOn(channel, signal, schedule.assignment()).isEmpty()) {
                fault("R3", signal.name() + " never reaches its receivers on channel " + channel);
            }
        } else if (here.isImage()) {
            if (network.ecu(signal.sender()).isCommon() || network.bus().singleChannel()) {
                fault("R3", "the gateway forwards " + signal.name() + ", which " + sender + " must send itself");
            } else if (opposite != null && !here.follows(opposite)) {
                fault(
                        "R4",
                        "the image of " + signal.name() + " (" + here.position() + ") does not follow its original ("
                                + opposite.position() + ")");
            }
        } else if (here.sender() != signal.sender()) {
            fault("R2", signal.name() + " is sent by " + network.senderName(here.sender()) + ", not by " + sender);
        } else if (!schedule.assignment().of(signal.sender()).reaches(channel)) {
            fault("R2", signal.name() + " is sent on channel " + channel + ", which " + sender + " is not wired to");
        }
    }

    private void fault(String rule, String message) {
        faults.add(new Fault(rule, message));
    }
}
