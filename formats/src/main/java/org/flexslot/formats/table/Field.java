package org.flexslot.formats.table;

import java.util.List;
import org.flexslot.formats.source.Names;

/** What a column can hold, and the headers that say so. A sure header wins over a likely one. */
enum Field {
    SIGNAL("signal signalname signame signals signalbezeichnung", "name shortname"),
    SENDER(
            "sender transmitter txecu txnode senderecu sendernode sendingecu sendingnode sourceecu publisher producer transmitters",
            "tx source ecu node from"),
    BITS(
            "bits bitlength signallength signalsize siglength bitsize lengthin sizein signallange signallaenge bitlange numberof",
            "length size len width lange laenge"),
    PERIOD(
            "period cycletime msgcycletime messagecycletime genmsgcycletime signalperiod periodin cycletimein zykluszeit periode",
            "cycle interval periodicity zyklus rate"),
    RECEIVERS(
            "receivers receiver rxecu rxecus rxnode rxnodes receivingecus receivingnodes receiverecus receivernodes subscribers consumers empfanger empfaenger",
            "rx destination destinations to"),
    RELEASE("release releasedate releasetime", ""),
    DEADLINE("deadline", ""),
    FAULT_TOLERANT("faulttolerant faulttolerance", "ft redundant"),
    VARIANTS("variants variant varianten variante", ""),
    MESSAGE("message messagename msgname framename botschaft botschaftsname nachricht", "msg frame pdu pduname"),
    FACTOR("factor signalfactor faktor", "resolution scale scaling"),
    OFFSET("offset signaloffset", ""),
    UNIT("unit signalunit einheit", "units"),
    BYTE_ORDER("byteorder endianness", ""),
    VALUE_TYPE("valuetype", "datatype");

    static final int SURE = 2;

    private final List<String> sure;
    private final List<String> likely;

    Field(String sure, String likely) {
        this.sure = List.of(sure.split(" ", -1));
        this.likely = List.of(likely.split(" ", -1));
    }

    /** {@link #SURE}, 1 for likely, or 0. */
    int confidence(String header) {
        return header.isEmpty() ? 0 : sure.contains(header) ? SURE : likely.contains(header) ? 1 : 0;
    }

    @Override
    public String toString() {
        return Names.fold(name());
    }
}
