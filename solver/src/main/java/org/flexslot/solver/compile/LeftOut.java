package org.flexslot.solver.compile;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.flexslot.model.Profile;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Findings;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.Timing;

/** Lists all that the input sends and that will not be on the bus, so that nothing vanishes without a word. */
public final class LeftOut {
    private LeftOut() {}

    static void listSignals(Database stated, String files, Findings findings) {
        Profile profile = stated.cluster().profile();
        BitSet inFrames = new BitSet();
        if (!stated.signals().stream().allMatch(Signal::isSchedulable)) {
            stated.frames().stream()
                    .flatMap(frame -> frame.pdus().stream())
                    .forEach(held -> held.pdu().signals().forEach(instance -> inFrames.set(instance.signal())));
        }
        List<String> withDeadline = new ArrayList<>();
        for (int s = 0; s < stated.signals().size(); s++) {
            Signal signal = stated.signal(s);
            if (!signal.isScheduledUnder(profile)) {
                findings.skip(signal.name(), reason(signal, profile, inFrames.get(s)));
                if (signal.timing().deadline() != Timing.NO_DEADLINE && !inFrames.get(s)) {
                    withDeadline.add(signal.name());
                }
            }
        }
        findings.notice(
                files, withDeadline, "signal(s) state a deadline, which nothing keeps, since they are not scheduled");
    }

    private static String reason(Signal signal, Profile profile, boolean inFrame) {
        if (signal.timing().isCyclic() || (signal.sender().isEmpty() && profile.schedulesEvents())) {
            return "no sender";
        } else if (inFrame) {
            return "in the dynamic segment";
        }
        return signal.timing().sendType() == Timing.SendType.EVENT ? "sent on events" : "no cycle time";
    }

    /**
     * The messages and frames without signals. An empty frame in its sender's key slot is only its sync frame.
     *
     * @param kept the frames of a bus that stays as it is
     */
    public static void listEmpty(Database stated, List<Frame> kept, String files, Findings findings) {
        Set<String> staying = kept.stream()
                .flatMap(frame -> frame.pdus().stream())
                .map(held -> held.pdu().name())
                .collect(Collectors.toSet());
        Set<String> stayingFrames = kept.stream().map(Frame::name).collect(Collectors.toSet());
        stated.messages().stream()
                .filter(message -> message.signals().isEmpty() && !staying.contains(message.name()))
                .forEach(message -> findings.leaveOut(message.name(), "no signals"));
        List<Frame> replaced = stated.frames().stream()
                .filter(frame -> !stayingFrames.contains(frame.name()))
                .toList();
        replaced.stream()
                .filter(frame -> !frame.hasSignals()
                        && !(frame.pdus().stream()
                                        .allMatch(held -> !stated.messages().contains(held.pdu()))
                                && stated.isInKeySlot(frame)))
                .forEach(frame -> findings.leaveOut(frame.name() + slots(frame), "no signals"));
        if (!stated.cluster().profile().schedulesEvents()) {
            findings.notice(
                    files,
                    replaced.stream()
                            .filter(frame -> frame.hasSignals()
                                    && frame.timings().stream()
                                            .anyMatch(at ->
                                                    at.slot() > stated.cluster().staticSlots()))
                            .map(frame -> frame.name() + slots(frame))
                            .distinct()
                            .toList(),
                    "frame(s) of the dynamic segment are not scheduled");
        }
    }

    private static String slots(Frame frame) {
        return frame.timings().isEmpty()
                ? ""
                : frame.timings().stream()
                        .map(at -> Integer.toString(at.slot()))
                        .distinct()
                        .collect(Collectors.joining(", ", " (slot ", ")"));
    }
}
