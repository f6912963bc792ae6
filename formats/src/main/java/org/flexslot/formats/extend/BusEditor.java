package org.flexslot.formats.extend;

import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.IntUnaryOperator;
import org.flexslot.formats.patch.Tag;
import org.flexslot.model.Channel;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.SignalInstance;

/** The steps by which a file of one format takes a {@link BusPatch}. Signals and PDUs are those of the extended bus. */
public interface BusEditor {
    /** The file's triggerings of the frames of this name, in their order. */
    List<Tag> triggerings(Channel channel, String frame);

    Tag frameOf(Tag triggering);

    Tag pduAt(Tag frame, Frame.PduInstance held);

    /** Whether a PDU is an element of its own, that another frame can hold. */
    boolean isMovable(Tag pdu);

    /** Takes a PDU out of a frame, which may have been done for its other channel already. */
    void unmap(Tag triggering, Channel channel, Frame.PduInstance held, Tag pdu);

    /** Takes a signal out of a PDU. Its element is then free for its next place. */
    void takeOut(Tag pdu, SignalInstance at);

    /** For a PDU that no frame of this bus holds any longer. */
    void drop(Tag pdu, Pdu was);

    /** Says which element an old PDU is. Any other is added when a frame first needs it. */
    void keep(Pdu pdu, Tag element);

    /** For a signal that has been placed anew at the bits that it had, and may get further places. */
    void leaveIn(Tag pdu, SignalInstance at);

    /** Puts a signal into a PDU that is kept. */
    void put(Pdu pdu, SignalInstance at);

    /** Gives an old signal the length, coding and times that it has now. */
    void restate(Pdu pdu, SignalInstance at);

    /** Gives a PDU that is kept the length that it has now. */
    void resize(Pdu pdu);

    /** Likewise its timing. */
    void retime(Pdu pdu);

    /** Takes the node whose controller it copies. */
    void addNode(Node node, Optional<String> model);

    /** The node is empty for the cluster. */
    void setParameter(String node, String name, String value);

    void map(Tag frame, Frame contents, Frame.PduInstance held);

    /** Returns its triggering. A frame that is sent on both channels comes twice, and is defined once. */
    Tag addFrame(Frame frame);

    void renumber(Tag triggering, IntUnaryOperator newSlot);

    /** Adds the triggerings and ports that a frame lacks. */
    void connect(Tag triggering, Delivery delivery);

    /** Tells the gateway to pass something on, once both its frames are connected. */
    void forward(Delivery.Image image);

    /** Removes what no longer serves. Returns how many elements of each kind have gone with it, beyond the wiring. */
    SortedMap<String, Integer> finish();
}
