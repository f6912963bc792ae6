package org.flexslot.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.flexslot.model.Shared;

/** Hosts in network namespaces of this test's own, joined by a bridge that has a namespace too. */
final class Namespaces implements AutoCloseable {
    private final String ip = Tools.find("ip");
    private final String prefix = "flexslot-" + ProcessHandle.current().pid() + "-";
    private final List<String> made = new ArrayList<>();

    void create(int hosts) throws IOException {
        Shared.require(Tools.isRoot(), "network namespaces need root");
        add("hub");
        in("hub", "link add bridge0 up type bridge");
        for (int host = 1; host <= hosts; host++) {
            add(host);
            in("hub", "link add port" + host + " type veth peer name eth0 netns " + prefix + host);
            in("hub", "link set port" + host + " master bridge0 up");
            in(host, "address add " + address(host) + "/24 dev eth0");
            in(host, "link set eth0 up");
            in(host, "link set lo up");
        }
    }

    static String address(int host) {
        return "192.0.2." + host;
    }

    /** Goes before a command that is to run on this host. */
    List<String> on(int host) {
        return List.of(ip, "netns", "exec", prefix + host);
    }

    /** The host's link stays up, so its packets vanish without a word. */
    void setConnected(int host, boolean connected) throws IOException {
        in("hub", "link set port" + host + (connected ? " master bridge0" : " nomaster"));
    }

    private void add(Object name) throws IOException {
        Tools.run(ip, "netns", "add", prefix + name);
        made.add(prefix + name);
    }

    private void in(Object name, String command) throws IOException {
        Tools.run(ip, "-n", prefix + name, List.of(command.split(" ")));
    }

    @Override
    public void close() throws IOException {
        for (String name : made) {
            Tools.run(ip, "netns", "delete", name);
        }
    }
}
