package org.flexslot.solver.subset;

/** Evaluates by one look-up in a table of all subsets. */
public final class TableCursor implements SubsetCursor {
    private final int[] table;
    private int set;

    public TableCursor(int[] table) {
        this.table = table;
        this.set = table.length - 1;
    }

    @Override
    public void fill() {
        set = table.length - 1;
    }

    @Override
    public long value() {
        return table[set];
    }

    @Override
    public long change(int ecu) {
        return (long) table[set ^ (1 << ecu)] - table[set];
    }

    @Override
    public void toggle(int ecu) {
        set ^= 1 << ecu;
    }
}
