package org.flexslot.model;

/** The objective in its order: highest slot id, the other channel's length, gateway traffic in bits per 64 cycles. */
public record Score(int slots, int otherChannel, long gatewayVolume) {
    public static Score of(Network network, Schedule schedule) {
        int a = schedule.length(Channel.A);
        int b = schedule.length(Channel.B);
        long volume = 0;
        for (Placement placement : schedule.placements()) {
            volume += placement.isImage() ? network.signal(placement.signal()).volume() : 0;
        }
        return new Score(Math.max(a, b), Math.min(a, b), volume);
    }

    public boolean beats(Score other) {
        if (slots != other.slots) {
            return slots < other.slots;
        }
        return otherChannel != other.otherChannel
                ? otherChannel < other.otherChannel
                : gatewayVolume < other.gatewayVolume;
    }
}
