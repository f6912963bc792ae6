package org.flexslot.model.dynamic;

import java.util.Optional;
import java.util.OptionalDouble;
import org.flexslot.model.Bus;
import org.flexslot.model.BusTiming;
import org.flexslot.model.Limits;
import org.flexslot.model.ProtocolParameters;
import org.flexslot.model.database.Cluster;

/** The dynamic segment of a cluster, as its parameters state it. */
public record Minislots(int staticSlots, int count, double micros, double bitMicros, int startBits, int idlePhase) {
    /** Empty if the cluster leaves their number or length open. */
    public static Optional<Minislots> of(Cluster cluster) {
        OptionalDouble count = cluster.number(ProtocolParameters.MINISLOTS);
        OptionalDouble length = cluster.number(ProtocolParameters.MINISLOT);
        if (count.isEmpty() || length.orElse(0) <= 0 || cluster.staticSlots() == Integer.MAX_VALUE) {
            return Optional.empty();
        }
        return Optional.of(new Minislots(
                cluster.staticSlots(),
                (int) count.getAsDouble(),
                length.getAsDouble()
                        * cluster.number(ProtocolParameters.MACROTICK).orElse(1),
                1e6 / (cluster.bitRate() == 0 ? Bus.DEFAULT_BIT_RATE : cluster.bitRate()),
                (int) cluster.number(ProtocolParameters.START_BITS).orElse(Limits.START_BITS),
                (int) cluster.number(ProtocolParameters.IDLE_PHASE).orElse(Limits.IDLE_PHASE)));
    }

    /** The minislots that a frame takes. */
    public int ofFrame(int bytes) {
        return BusTiming.minislotsOfFrame((bytes + 1) / 2, startBits, bitMicros, micros, idlePhase);
    }

    /** The last minislot in which a frame can start, and still end within the segment; 0 if it never can. */
    public int latestStart(int bytes) {
        return Math.max(0, count - ofFrame(bytes) + 1);
    }

    /** That of a bus whose timing flexslot chooses. It goes by the parameters as they are exported. */
    public static Minislots of(BusTiming timing) {
        return of(Cluster.of("", timing.bus(), "", ProtocolParameters.ofCluster(timing)))
                .orElseThrow();
    }

    /** What is left once the static segment has at least so many slots of this length. */
    public Minislots after(int slots, double slotMicros) {
        int added = Math.max(0, slots - staticSlots);
        int lost = (int) Math.min(count, Math.ceil(added * slotMicros / micros - 1e-9));
        return new Minislots(staticSlots + added, count - lost, micros, bitMicros, startBits, idlePhase);
    }
}
