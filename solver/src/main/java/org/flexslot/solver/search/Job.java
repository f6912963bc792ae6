package org.flexslot.solver.search;

/** A task with its number in a run. Search tasks have even numbers, and ILP tasks odd ones. */
public record Job(long id, Task<?> task) {
    public static boolean isProofId(long id) {
        return (id & 1) == 1;
    }

    public boolean needsIlp() {
        return isProofId(id);
    }
}
