package org.flexslot.engine;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.UnknownHostException;
import java.util.Optional;
import org.flexslot.model.InputException;

/** Where this process takes cluster traffic. */
public record ClusterAddress(InetAddress host, int port, Optional<TlsIdentity> tls) {
    /** Checks that the address is allowed and free. */
    public static ClusterAddress of(InetAddress host, int port, Transport transport) {
        transport.permit(host);
        try (ServerSocket probe = new ServerSocket(port, 1, host)) {
            return new ClusterAddress(host, probe.getLocalPort(), transport.tls());
        } catch (IOException e) {
            throw new InputException(
                    "cannot listen on " + new HostPort(host.getHostAddress(), port) + " (" + e.getMessage()
                            + "). Give an address of this machine and a free port.",
                    e);
        }
    }

    /** What others must call this process. Pekko compares addresses as text, so every side uses the numeric form. */
    public String advertisedHost() {
        try {
            return literal(host.isAnyLocalAddress() ? InetAddress.getLocalHost() : host);
        } catch (UnknownHostException e) {
            throw new InputException(
                    "this machine's name has no address. Give --listen the address that workers reach it by.", e);
        }
    }

    static String literal(InetAddress address) {
        String text = address.getHostAddress();
        return text.contains(":") ? "[" + text + "]" : text;
    }
}
