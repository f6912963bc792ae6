package org.flexslot.formats.source;

import java.util.Optional;
import java.util.regex.Pattern;
import org.flexslot.model.database.Names;
import org.flexslot.model.database.Timing;

/** The names that manufacturers give to the ways of sending. */
public final class SendTypes {
    private static final Pattern UNSTATED =
            Pattern.compile("|na|none|notused|no(msg|sig)?sendtype|vectorleerstring|unstated");
    private static final Pattern NOT_CYCLIC =
            Pattern.compile("(?:non?|not|a|un|nicht)(?:cyclic|periodic|zyklisch)|非周期");
    private static final Pattern CYCLIC = Pattern.compile("cycl|period|zykl|timed|周期|^[cpz]$");
    private static final Pattern EVENT = Pattern.compile(
            "event|spontan|sporad|change|write|trigger|request|demand|direct|ereignis|nderung|事件|触发|^(?:e|o[cw]|csx)$");
    private static final Pattern BOTH = Pattern.compile("[cp]e|e[cp]|mixed|both|beides|混合");
    private static final Pattern IF_ACTIVE = Pattern.compile("active|enabled|aktiv|使能|激活|^(?:baf|ca)$");
    private static final Pattern NO_LETTER = Pattern.compile("\\P{L}");

    private SendTypes() {}

    /** Empty for a name that says nothing known. */
    public static Optional<Timing.SendType> of(String name) {
        String letters = NO_LETTER.matcher(Names.fold(name)).replaceAll("");
        if (UNSTATED.matcher(letters).matches()) {
            return Optional.of(Timing.SendType.UNSTATED);
        }
        if (letters.equals("eventincyclic")) {
            return Optional.of(Timing.SendType.EVENT_IN_CYCLIC);
        }
        String plain = NOT_CYCLIC.matcher(letters).replaceAll("event");
        boolean cyclic = CYCLIC.matcher(plain).find();
        boolean event = EVENT.matcher(plain).find();
        if ((cyclic && event) || BOTH.matcher(plain).matches()) {
            return Optional.of(Timing.SendType.CYCLIC_AND_EVENT);
        } else if (IF_ACTIVE.matcher(plain).find()) {
            return Optional.of(Timing.SendType.IF_ACTIVE);
        }
        return cyclic || event
                ? Optional.of(cyclic ? Timing.SendType.CYCLIC : Timing.SendType.EVENT)
                : Optional.empty();
    }

    /**
     * The timing of a signal in a message. It rides along whenever the message is sent, and may ask for more.
     *
     * @param period the signal's own, or 0
     */
    public static Timing ofSignal(Timing message, long period, Timing.SendType own) {
        boolean asksForCycles = own != Timing.SendType.EVENT && (period > 0 || own == Timing.SendType.CYCLIC);
        if (message.isCyclic()) {
            Timing timing =
                    asksForCycles && period > 0 ? message.withPeriod(Math.min(period, message.period())) : message;
            return own == Timing.SendType.EVENT || own == Timing.SendType.CYCLIC_AND_EVENT
                    ? new Timing(
                            timing.period(),
                            timing.release(),
                            timing.deadline(),
                            timing.leastGap(),
                            Timing.SendType.CYCLIC_AND_EVENT)
                    : timing;
        } else if (asksForCycles && Math.max(period, message.period()) > 0) {
            return new Timing(
                    period > 0 ? period : message.period(),
                    message.release(),
                    message.deadline(),
                    message.leastGap(),
                    own == Timing.SendType.CYCLIC_AND_EVENT ? own : Timing.SendType.CYCLIC);
        }
        return message;
    }
}
