package org.flexslot.model.problem;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.flexslot.model.Bus;
import org.flexslot.model.Channel;
import org.flexslot.model.database.Frame;

/**
 * The unused bits of a frame that exists. The frame keeps one layout, so what goes there is sent whenever the frame
 * is, and takes its bits in all of those cycles and in all variants.
 *
 * @param sites where the frame is sent; one for each channel that has it
 * @param isPlain whether that is all: it has no further slots, and the same one on both channels
 * @param runs no signal or PDU may span two
 * @param users the senders that have a buffer for the frame already
 */
public record Gap(int sender, List<Site> sites, boolean isPlain, List<Run> runs, List<Integer> users) {
    /** The repetition is a power of two. */
    public record Site(Channel channel, int slot, int cycle, int repetition) {
        /** The first base cycle within the transmission's window in which the frame is sent, or -1. */
        public int cycleFor(Transmission transmission) {
            int first = transmission.firstCycle() + Math.floorMod(cycle - transmission.firstCycle(), repetition);
            return repetition <= transmission.period() && first < transmission.endCycle() ? first : -1;
        }
    }

    /** Free bits in a row, counted like a placement's offset. */
    public record Run(int offset, int bits) {
        public boolean holds(int from, int length) {
            return from >= offset && from + length <= offset + bits;
        }
    }

    public Optional<Site> on(Channel channel) {
        return sites.stream().filter(site -> site.channel() == channel).findFirst();
    }

    /** Whether the frame is sent often enough there and within the window, and a run is long enough. */
    public boolean couldHold(Transmission transmission, Site site) {
        return transmission.copies() == 1
                && site.cycleFor(transmission) >= 0
                && runs.stream().anyMatch(run -> run.bits() >= transmission.bits());
    }

    /** By run, the bytes that PDUs can have. Update bits take the last whole byte, unless the frame has single bits to spare. */
    public int[] usableBytes(Bus bus) {
        int[] bytes = runs.stream()
                .mapToInt(run -> Math.max(0, (run.offset() + run.bits()) / 8 - (run.offset() + 7) / 8))
                .toArray();
        boolean hasSingleBits = runs.stream().mapToInt(Run::bits).sum()
                > 8 * Arrays.stream(bytes).sum();
        if (bus.profile().updateBits() && !hasSingleBits) {
            bytes[bytes.length - 1]--;
        }
        return bytes;
    }

    /** Its frame among those of the bus. A bus with one channel may call it B. */
    public Frame frameIn(List<Frame> frames, Bus bus) {
        Site site = sites.get(0);
        return frames.stream()
                .filter(frame -> (bus.singleChannel() || frame.channel() == site.channel())
                        && frame.timings().stream()
                                .anyMatch(at -> at.slot() == site.slot()
                                        && at.baseCycle() % at.repetition() == site.cycle()
                                        && at.repetition() == site.repetition()))
                .findFirst()
                .orElseThrow();
    }
}
