package org.flexslot.solver.search;

import java.util.EnumSet;

/** The stages of a search. Each needs all results of the one before. */
enum Phase {
    /** A first schedule, and each sender's least demand. */
    OPENING,
    /** The bound over all assignments, and the packing of each one-port ECU. */
    BOUNDS,
    /** The assignments worth building. */
    RANKING,
    FIRST_BUILDS,
    /** The strategies take turns until the effort is spent. */
    SEARCH;

    Phase next() {
        return EnumSet.range(this, SEARCH).stream().skip(1).findFirst().orElse(SEARCH);
    }
}
