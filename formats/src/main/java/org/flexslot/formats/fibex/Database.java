package org.flexslot.formats.fibex;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import org.flexslot.model.Coding;

/** What a FIBEX file says about communication, with references still by id. */
final class Database {
    record Timing(int slot, int baseCycle, int repetition) {}

    record Triggering(String id, String frame, List<Timing> timings, int line) {}

    record Wire(String name, List<Triggering> triggerings) {}

    /** An input port takes the whole frame, unless it lists PDU triggerings or signal instances. */
    record Port(String ecu, Set<String> pduTriggerings, Set<String> signalInstances) {}

    record Node(String name, List<String> channels, OptionalInt keySlot) {}

    record Carried(String instance, String signal, int position, boolean bigEndian) {}

    record Nested(String pdu, int position) {}

    /** A frame or a PDU. */
    record Container(String name, List<Carried> signals, List<Nested> pdus, boolean multiplexed) {}

    record Described(String name, String coding, Map<String, String> extension, int line) {}

    record Coded(int bits, Coding.Type type, double factor, double offset, String unit) {}

    final List<Element> clusters = new ArrayList<>();
    final Map<String, Wire> channels = new LinkedHashMap<>();
    final Map<String, String> pduByTriggering = new HashMap<>();
    final Map<String, Node> ecus = new LinkedHashMap<>();
    final Map<String, List<String>> sendersByTriggering = new HashMap<>();
    final Map<String, List<Port>> inputsByTriggering = new HashMap<>();
    final Set<String> gateways = new LinkedHashSet<>();
    final Map<String, Container> containers = new HashMap<>();
    final Map<String, Described> signals = new LinkedHashMap<>();
    final Map<String, Coded> codings = new HashMap<>();
    final Map<String, String> units = new HashMap<>();
    /** Whether flexslot wrote the file; then long names are the users' own. */
    boolean isOwn;

    boolean isBigEndian;
    String variant = "";
}
