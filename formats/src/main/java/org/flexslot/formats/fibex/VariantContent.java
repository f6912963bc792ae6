package org.flexslot.formats.fibex;

import java.util.BitSet;
import java.util.List;
import org.flexslot.model.Channel;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.SignalInstance;

/** What one variant's file holds, and the ids by which its sections refer to each other. */
final class VariantContent {
    final Database database;
    final int variant;

    /** Each has a frame triggering, numbered by its position here. */
    final List<Frame> triggered;

    final Catalog<Frame> frames = new Catalog<>(
            Frame::name,
            (a, b) -> a.bytes() == b.bytes()
                    && a.kind().equals(b.kind())
                    && a.pdus().equals(b.pdus()));
    final Catalog<Pdu> pdus = new Catalog<>(Pdu::name, Pdu::equals);
    final BitSet messages = new BitSet();

    /** By triggering, the number of its frame, and those of its PDUs. */
    final int[] frameOf;

    final int[][] pdusOf;

    final BitSet signalsInFrames = new BitSet();

    VariantContent(Database database, int variant) {
        this.database = database;
        this.variant = variant;
        triggered = database.framesIn(variant);
        for (Pdu message : database.messages()) {
            if (message.signals().isEmpty()
                    || message.signals().stream().anyMatch(instance -> has(instance.signal()))) {
                messages.set(pdus.numberOf(message));
            }
        }
        frameOf = new int[triggered.size()];
        pdusOf = new int[triggered.size()][];
        for (int t = 0; t < frameOf.length; t++) {
            Frame frame = triggered.get(t);
            frameOf[t] = frames.numberOf(frame);
            pdusOf[t] = new int[frame.pdus().size()];
            for (int n = 0; n < pdusOf[t].length; n++) {
                Pdu pdu = frame.pdus().get(n).pdu();
                pdusOf[t][n] = pdus.numberOf(pdu);
                for (SignalInstance instance : pdu.signals()) {
                    signalsInFrames.set(instance.signal());
                }
            }
        }
    }

    boolean has(int signal) {
        return Database.includes(database.signal(signal).variants(), variant);
    }

    static String nodeId(int node) {
        return "E" + (node + 1);
    }

    static String pduTriggeringId(Channel channel, int pdu) {
        return "PT" + channel + pdu;
    }

    /** Takes the instance's position among the PDU's signals. */
    static StringBuilder appendInstanceId(StringBuilder text, int pdu, int instance) {
        return text.append('I').append(pdu).append('_').append(instance);
    }
}
