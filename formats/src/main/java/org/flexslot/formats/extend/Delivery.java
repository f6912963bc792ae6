package org.flexslot.formats.extend;

import java.util.List;
import java.util.Optional;
import org.flexslot.model.Channel;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.SignalInstance;

/**
 * Who sends and who takes the parts of a frame that is new or has changed.
 *
 * @param oldReaders empty for a new frame
 */
public record Delivery(Frame frame, boolean isNew, List<String> oldReaders, List<OfPdu> pdus) {
    /** A PDU is placed anew if it has not had this place in this frame. */
    public record OfPdu(Frame.PduInstance held, boolean isPlacedAnew, List<String> receivers, List<OfSignal> signals) {
        public Pdu pdu() {
            return held.pdu();
        }

        public boolean hasChanged() {
            return isPlacedAnew || signals.stream().anyMatch(OfSignal::hasChanged);
        }
    }

    /** The sender is empty where the gateway passes the PDU on unopened. */
    public record OfSignal(
            SignalInstance at,
            boolean isPlacedAnew,
            boolean hasNewReceiver,
            Optional<String> sender,
            List<String> receivers) {
        public boolean hasChanged() {
            return isPlacedAnew || hasNewReceiver;
        }
    }

    /** A signal of one PDU that the gateway copies into another, or with the same PDU twice that PDU as a whole. */
    public record Image(String gateway, Channel channel, Pdu source, Pdu target, int signal) {
        public boolean isWhole() {
            return source.equals(target);
        }
    }

    public boolean hasNewReader() {
        return !oldReaders.containsAll(frame.readers());
    }

    public List<String> lostReaders() {
        return oldReaders.stream().filter(ecu -> !frame.readers().contains(ecu)).toList();
    }
}
