package org.flexslot.model.result;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.flexslot.model.Wiring;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.Position;

/** One way in which a bus differs from its baseline. */
public sealed interface Change {
    /** As run.json has it, such as {@code frame-added}. So a record's name is part of that format. */
    default String kind() {
        return getClass().getSimpleName().replaceAll("(?<=.)(?=[A-Z])", "-").toLowerCase(Locale.ROOT);
    }

    record NodeAdded(String node, Wiring wiring) implements Change {}

    record NodeRemoved(String node) implements Change {}

    record NodeRewired(String node, Wiring from, Wiring to) implements Change {}

    /**
     * A FlexRay parameter has another value.
     *
     * @param node whose controller it belongs to; empty for one of the cluster
     * @param from empty if the existing bus did not state it
     */
    record ParameterChanged(String node, String name, String from, String to) implements Change {}

    /** A signal that was in no frame has these places, those of its images included. */
    record SignalAdded(String signal, List<Position> places) implements Change {}

    record SignalRemoved(String signal) implements Change {}

    /**
     * A signal or a PDU, or its image, has left its place.
     *
     * @param to empty if it is no longer sent
     */
    record Moved(String name, boolean isImage, Position from, Optional<Position> to, String reason) implements Change {}

    /** Only where the whole bus is kept, like all that follow: otherwise all frames are made anew. */
    record FrameAdded(Frame frame) implements Change {}

    /** A change to one of the old frames. */
    sealed interface OfOldFrame extends Change {
        /** Its index, which is the same in the baseline and on the bus. */
        int frame();
    }

    /** A frame has gained or lost signals or PDUs. */
    record FrameRefilled(int frame) implements OfOldFrame {}

    /** A dynamic frame's ids have risen with the number of static slots. */
    record FrameRenumbered(int frame) implements OfOldFrame {}

    record ReaderAdded(int frame, String node) implements OfOldFrame {}

    /** All that the node took from the frame has left it. */
    record ReaderRemoved(int frame, String node) implements OfOldFrame {}

    /** A signal of an old frame has a new receiver. */
    record ReceiverAdded(int frame, String signal, String node) implements OfOldFrame {}
}
