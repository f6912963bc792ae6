package org.flexslot.formats.arxml;

import java.util.stream.Stream;
import org.flexslot.model.database.Signal;

/**
 * A signal as the PDUs that have been read so far state it.
 *
 * @param isForGateway whether the ECU that houses the gateway is known to take it for itself
 */
record SignalDraft(Signal signal, String message, int order, boolean isForwarded, boolean isForGateway) {
    SignalDraft(Signal signal, String message, int order) {
        this(signal, message, order, false, false);
    }

    /** One signal in two PDUs. The gateway neither makes it nor is its receiver, if it passes it on. */
    SignalDraft and(SignalDraft other, String gateway) {
        SignalDraft main = signal.sender().equals(gateway) ? other : this;
        boolean hasImage = isForwarded || !signal.sender().equals(other.signal.sender());
        return new SignalDraft(
                main.signal.withReceivers(Stream.concat(signal.receivers().stream(), other.signal.receivers().stream())
                        .distinct()
                        .filter(ecu -> main.isForGateway || !(hasImage && ecu.equals(gateway)))
                        .toList()),
                main.message,
                main.order,
                hasImage,
                main.isForGateway);
    }
}
