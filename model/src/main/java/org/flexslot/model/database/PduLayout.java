package org.flexslot.model.database;

import java.util.List;

/** A PDU of an earlier schedule, by the names of its signals. */
public record PduLayout(String name, int bytes, int period, List<Member> members) {
    /** The position is as in {@link SignalInstance}. */
    public record Member(String signal, int bits, int position, boolean bigEndian) {}
}
