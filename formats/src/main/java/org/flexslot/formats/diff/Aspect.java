package org.flexslot.formats.diff;

import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;

/** What a fact is about, the weightiest first. Two files are compared in the aspects that both can state. */
enum Aspect {
    SETTING,
    VARIANT,
    SIGNAL,
    LENGTH,
    VARIANTS,
    RECEIVER,
    TIMING,
    DEADLINE,
    CODING,
    PDU,
    LAYOUT,
    MULTIPLEX,
    /** What only databases say of a PDU's signals: update bits and groups. */
    GROUPING,
    NODE,
    /** What only an input without a schedule states: the profile, pins, byte orders and message ids. */
    WISH,
    KEY_SLOT,
    /** The number of static slots and of minislots, and pLatestTx. */
    SEGMENTS,
    PARAMETER,
    PLACE,
    /** Whether places count in the dynamic segment too. */
    EVENT_PLACE,
    FRAME;

    /** What a schedule has, and a table lacks. */
    static final Set<Aspect> OF_A_SCHEDULE = Collections.unmodifiableSet(EnumSet.range(KEY_SLOT, FRAME));
}
