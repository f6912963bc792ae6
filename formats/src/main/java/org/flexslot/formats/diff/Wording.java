package org.flexslot.formats.diff;

import java.math.BigDecimal;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Names;
import org.flexslot.model.database.Position;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.Timing;

/** The values of facts, as text that is equal exactly if they are. */
final class Wording {
    static final String NO_LENGTH = "no length";
    static final String ANY_BIT = "any bit";

    private Wording() {}

    static String of(Timing timing) {
        String gap = timing.leastGap() > 0 ? ", at least " + Timing.millis(timing.leastGap()) + " ms apart" : "";
        return (!timing.isCyclic()
                        ? "on events"
                        : "every " + Timing.millis(timing.period()) + " ms"
                                + (timing.comesOnEvents() ? " and on events" : ""))
                + gap;
    }

    static String ofDeadline(Timing timing) {
        return Timing.millis(timing.windowEnd()) + " ms"
                + (timing.release() > 0 ? ", released at " + Timing.millis(timing.release()) + " ms" : "");
    }

    static String of(Coding coding) {
        return Stream.of(
                        Stream.of(Names.fold(coding.type().name()), coding.unit()),
                        coding.scales().stream()
                                .map(scale -> range(scale.raw()) + scale.numerator() + "/" + scale.denominator()),
                        coding.labels().stream().map(label -> range(label.raw()) + label.text()),
                        coding.limits().stream()
                                .map(limit -> "limit " + range(limit.range()).strip()),
                        coding.startValue().stream().map(start -> "start " + start.toPlainString()))
                .flatMap(words -> words)
                .filter(word -> !word.isEmpty())
                .collect(Collectors.joining(", "));
    }

    private static String range(Coding.Range range) {
        return range.equals(Coding.Range.ALL)
                ? ""
                : range.lower().map(BigDecimal::toPlainString).orElse("") + ".."
                        + range.upper().map(BigDecimal::toPlainString).orElse("") + " ";
    }

    static String ofPosition(int position, boolean bigEndian) {
        return (position == SignalInstance.NONE ? ANY_BIT : "bit " + position) + (bigEndian ? ", big-endian" : "");
    }

    static String of(Position at) {
        return "bit " + at.offset() + " of " + of(new FrameTiming(at.slot(), at.baseCycle(), at.repetition()));
    }

    static String of(FrameTiming at) {
        return "slot " + at.slot() + ", cycle " + at.baseCycle() + "/" + at.repetition();
    }
}
