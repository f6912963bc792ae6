package org.flexslot.solver.search;

/**
 * A task with its number in a run. Search tasks have even numbers, and ILP tasks odd ones.
 *
 * @param problem what it runs on, as {@link SearchPlan#problem} numbers them
 */
public record Job(long id, int problem, Task<?> task) {
    /** The problem as it is stated. */
    public static final int STATED = 0;

    public static boolean isProofId(long id) {
        return (id & 1) == 1;
    }

    public boolean needsIlp() {
        return isProofId(id);
    }
}
