package org.flexslot.model.dynamic;

import java.util.List;

/**
 * The frames that a bus has in its dynamic segment already, as {@link ResponseTimes} takes them.
 *
 * @param limits by hop, the time that it keeps now and must go on keeping; {@link #NO_LIMIT} if there is none
 * @param senders by slot
 * @param latestTx the nodes whose controller or frames limit how late they may start
 */
public record DynamicLoad(
        Minislots minislots,
        List<ResponseTimes.Hop> hops,
        List<Long> limits,
        List<ResponseTimes.Slot> slots,
        List<String> senders,
        List<LatestTx> latestTx) {
    public static final long NO_LIMIT = Long.MAX_VALUE;

    public record LatestTx(String node, int minislot) {}

    public static DynamicLoad empty(Minislots minislots) {
        return new DynamicLoad(minislots, List.of(), List.of(), List.of(), List.of(), List.of());
    }
}
