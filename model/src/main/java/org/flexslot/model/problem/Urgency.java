package org.flexslot.model.problem;

/**
 * What a deadline asks of a transmission beyond its period and its window (rule P10). Every schedule keeps the reach.
 * The other two are for what is sent in every cycle, and depend on slot ids; a schedule that misses them is late.
 *
 * @param reach the most cycles by which an image follows its original
 * @param mostLag the microseconds from the start of the original's slot to the end of the slot that a receiver reads
 * @param due the microseconds from the start of the cycle, or of a copy's part of it, to the end of that slot
 */
public record Urgency(int reach, int mostLag, int due) {
    public static final int ANY = Integer.MAX_VALUE;
    public static final Urgency NONE = new Urgency(ANY, ANY, ANY);

    public static Urgency ofReach(long cycles) {
        return new Urgency((int) cycles, ANY, ANY);
    }

    public static Urgency ofLag(long micros) {
        return new Urgency(ANY, (int) micros, ANY);
    }

    public static Urgency ofDue(long micros) {
        return new Urgency(ANY, ANY, (int) micros);
    }

    /** Whether it matters which slots of a cycle it has. */
    public boolean dependsOnSlots() {
        return mostLag != ANY || due != ANY;
    }

    public boolean isNone() {
        return reach == ANY && !dependsOnSlots();
    }

    /** All that either asks. */
    public Urgency and(Urgency other) {
        return other.isNone()
                ? this
                : new Urgency(Math.min(reach, other.reach), Math.min(mostLag, other.mostLag), Math.min(due, other.due));
    }
}
