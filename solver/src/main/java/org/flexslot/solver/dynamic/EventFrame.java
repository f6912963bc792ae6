package org.flexslot.solver.dynamic;

import java.util.List;
import java.util.Optional;
import org.flexslot.model.Channel;
import org.flexslot.model.VariantSet;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.dynamic.EventTiming;

/**
 * An event PDU on one channel, or under one id on both.
 *
 * @param event its index among the network's events
 * @param node whose controller sends it
 * @param original for an image, the frame that it is copied from, and otherwise -1
 * @param kept where a baseline has it
 */
public record EventFrame(
        int event,
        String node,
        List<Channel> channels,
        VariantSet variants,
        int bytes,
        EventTiming timing,
        int original,
        Optional<FrameTiming> kept) {}
