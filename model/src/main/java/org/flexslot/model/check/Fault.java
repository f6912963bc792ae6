package org.flexslot.model.check;

/**
 * A broken rule.
 *
 * @param subject the name of the signal, PDU, frame, node, variant or slot that breaks it; empty for the whole bus
 * @param message for people only, since it holds figures that change with the schedule
 */
public record Fault(Rule rule, String subject, String message) {
    /** Takes the rest of a sentence that starts with the subject. */
    public static Fault of(Rule rule, String subject, String predicate) {
        return new Fault(rule, subject, subject + " " + predicate);
    }

    public static Fault ofBus(Rule rule, String message) {
        return new Fault(rule, "", message);
    }

    /** What makes two faults the same, however their figures differ. */
    public record Key(Rule rule, String subject) {}

    public Key key() {
        return new Key(rule, subject);
    }

    @Override
    public String toString() {
        return rule == Rule.CLAIM ? message : rule + " " + message;
    }
}
