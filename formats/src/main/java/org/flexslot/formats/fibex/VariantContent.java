package org.flexslot.formats.fibex;

import java.util.ArrayList;
import java.util.Arrays;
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

    /** The variant's frames. A frame's position here is the number of its triggering. */
    final List<Frame> triggered;

    final Catalog<Frame> frames = new Catalog<>(
            Frame::name,
            (a, b) -> a.bytes() == b.bytes()
                    && a.kind().equals(b.kind())
                    && a.pdus().equals(b.pdus())
                    && a.has(Frame.Flag.BIG_ENDIAN_PDUS) == b.has(Frame.Flag.BIG_ENDIAN_PDUS));
    final Catalog<Pdu> pdus = new Catalog<>(Pdu::name, Pdu::equals);
    final BitSet messages = new BitSet();

    /** By triggering, the number of its frame. */
    final int[] frameOf;

    /** By triggering, the numbers of its PDUs. */
    final int[][] pdusOf;

    final BitSet signalsInFrames = new BitSet();

    private final boolean[] present;
    private final List<int[]> signalsByPdu = new ArrayList<>();

    VariantContent(Database database, int variant) {
        this.database = database;
        this.variant = variant;
        triggered = database.framesIn(variant);
        present = new boolean[database.signals().size()];
        for (int s = 0; s < present.length; s++) {
            present[s] = Database.includes(database.signal(s).variants(), variant);
        }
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
                for (int signal : signalsOf(pdusOf[t][n])) {
                    signalsInFrames.set(signal);
                }
            }
        }
    }

    /** A PDU's signals in the order of its instances. They are kept, since each receiver's port needs them again. */
    int[] signalsOf(int pdu) {
        while (signalsByPdu.size() <= pdu) {
            List<SignalInstance> instances = pdus.get(signalsByPdu.size()).signals();
            int[] signals = new int[instances.size()];
            Arrays.setAll(signals, i -> instances.get(i).signal());
            signalsByPdu.add(signals);
        }
        return signalsByPdu.get(pdu);
    }

    boolean has(int signal) {
        return present[signal];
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
