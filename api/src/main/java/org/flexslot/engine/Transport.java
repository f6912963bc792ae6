package org.flexslot.engine;

import java.net.InetAddress;
import java.util.Optional;
import org.flexslot.model.InputException;

/** How cluster traffic is protected. */
public record Transport(Optional<TlsIdentity> tls, boolean insecure) {
    /** Refuses plain traffic beyond this machine, unless the user has asked for it. */
    public void permit(InetAddress address) {
        if (!address.isLoopbackAddress() && tls.isEmpty() && !insecure) {
            throw new InputException(
                    address.getHostAddress() + " is beyond loopback, where anyone could join or read the signals.\n"
                            + "Create certificates with 'flexslot certs' and give --tls DIR, or accept the risk with --insecure.");
        }
    }
}
