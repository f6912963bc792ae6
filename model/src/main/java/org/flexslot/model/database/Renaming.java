package org.flexslot.model.database;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Gives signals and nodes other names, wherever a database mentions them. */
final class Renaming {
    private final Database database;
    private final Map<String, String> nodes;
    private final Map<String, String> signals;

    Renaming(Database database, Map<String, String> newNames) {
        this.database = database;
        nodes = withoutClashes(database.nodes().stream().map(Node::name).toList(), newNames);
        signals = withoutClashes(database.signals().stream().map(Signal::name).toList(), newNames);
    }

    private static Map<String, String> withoutClashes(List<String> names, Map<String, String> newNames) {
        Set<String> taken = new HashSet<>(names);
        Map<String, String> changes = new HashMap<>();
        for (String name : names) {
            String next = newNames.get(name);
            if (next != null && taken.add(next)) {
                changes.put(name, next);
            }
        }
        return changes;
    }

    String node(String name) {
        return nodes.getOrDefault(name, name);
    }

    Database database() {
        return new Database(
                database.cluster().withGateway(node(database.cluster().gateway())),
                database.variants(),
                database.nodes().stream().map(this::renamed).toList(),
                database.signals().stream().map(this::renamed).toList(),
                database.messages().stream().map(this::renamed).toList(),
                database.frames().stream().map(this::renamed).toList());
    }

    private Node renamed(Node n) {
        return new Node(
                node(n.name()),
                n.role(),
                n.listed(),
                n.variants(),
                n.wiring(),
                n.keySlot(),
                n.parameters(),
                n.comment());
    }

    private Signal renamed(Signal s) {
        return new Signal(
                signals.getOrDefault(s.name(), s.name()),
                node(s.sender()),
                s.receivers().stream().map(this::node).toList(),
                s.bits(),
                s.timing(),
                s.faultTolerant(),
                s.variants(),
                s.coding(),
                s.comment(),
                s.where());
    }

    private Pdu renamed(Pdu p) {
        return new Pdu(
                p.name(),
                p.bytes(),
                p.kind(),
                p.id(),
                node(p.sender()),
                p.timing(),
                p.signals(),
                p.groups(),
                p.comment(),
                p.isProtected());
    }

    private Frame renamed(Frame f) {
        return new Frame(
                        f.name(),
                        f.bytes(),
                        f.kind(),
                        f.channel(),
                        f.timings(),
                        node(f.sender()),
                        f.readers().stream().map(this::node).toList(),
                        f.pdus(),
                        f.variants(),
                        f.flags())
                .withPdus(this::renamed);
    }
}
