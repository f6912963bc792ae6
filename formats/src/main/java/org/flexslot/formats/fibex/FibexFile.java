package org.flexslot.formats.fibex;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import org.flexslot.formats.xml.Element;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Names;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Timing;

/** What a FIBEX file says about communication, with references still by id. */
final class FibexFile {
    record Triggering(String id, String frame, List<FrameTiming> timings, Set<Frame.Flag> flags, int line) {}

    record Wire(String name, List<Triggering> triggerings, List<String> pdus) {}

    /** An input port takes the whole frame, unless it lists PDU triggerings or signal instances. */
    record Port(String ecu, Set<String> pduTriggerings, Set<String> signalInstances) {}

    /** An ECU on several clusters has a controller for each, with its own key slot and parameters. */
    record Controller(String id, Optional<Node.KeySlotUse> keySlot, Map<String, String> parameters) {}

    /** The controller is empty if the connector names none. */
    record Connector(String channel, String controller, boolean wakes) {}

    record Ecu(Node node, List<Connector> connectors, List<Controller> controllers) {
        /** Those that serve these channels; all, unless the connectors name some. */
        List<Controller> controllersOn(Set<String> channels) {
            Set<String> named = connectors.stream()
                    .filter(connector -> channels.contains(connector.channel()))
                    .map(Connector::controller)
                    .collect(Collectors.toSet());
            List<Controller> serving = controllers.stream()
                    .filter(controller -> named.contains(controller.id()))
                    .toList();
            return serving.isEmpty() ? controllers : serving;
        }
    }

    record Instance(String id, String signal, int position, boolean bigEndian, int updateBit) {}

    /** A PDU in a frame, or in a part of a multiplexed PDU. */
    record Nested(String pdu, int position, int updateBit, OptionalLong switchCode) {}

    record Switch(String id, String name, int position, int bits, boolean bigEndian, int line) {}

    /**
     * A frame or a PDU.
     *
     * @param message what flexslot has noted of a PDU that is a message
     */
    record Container(
            String name,
            int bytes,
            String kind,
            String comment,
            List<Instance> signals,
            List<Nested> pdus,
            Optional<Switch> selector,
            Optional<Element> message,
            Set<Frame.Flag> flags) {}

    record Described(
            String name, String coding, String comment, String startValue, Map<String, String> extension, int line) {}

    /** A coding whose unit is still an id, and which has no byte order or start value. */
    record Coded(int bits, boolean hasLostLabels, Coding coding) {}

    final List<Element> clusters = new ArrayList<>();
    final Map<String, Wire> channels = new LinkedHashMap<>();
    final Map<String, String> pduByTriggering = new HashMap<>();
    final Map<String, Timing> timingByPdu = new HashMap<>();
    final Map<String, Ecu> ecus = new LinkedHashMap<>();
    final Map<String, List<String>> sendersByTriggering = new HashMap<>();
    final Map<String, List<Port>> inputsByTriggering = new HashMap<>();
    final Set<String> gateways = new LinkedHashSet<>();
    final Map<String, Container> containers = new LinkedHashMap<>();
    final Map<String, Described> signals = new LinkedHashMap<>();
    final Map<String, Coded> codings = new HashMap<>();
    final Map<String, String> units = new HashMap<>();

    /** Whether flexslot wrote the file; then long names are the users' own. */
    boolean isOwn;

    /** What flexslot has noted of the bus, such as its byte order. */
    final Map<String, String> notes = new HashMap<>();

    String version = "";
    String variant = "";

    String ecuName(String id) {
        Ecu ecu = ecus.get(id);
        return ecu == null ? "" : ecu.node().name();
    }

    String name(Element entity) {
        String name = (isOwn || entity.id().startsWith(Extension.ID_PREFIX))
                        && !entity.text("LONG-NAME").isEmpty()
                ? entity.text("LONG-NAME")
                : entity.text("SHORT-NAME");
        return name.isEmpty() ? Names.clean(entity.id()) : name;
    }
}
