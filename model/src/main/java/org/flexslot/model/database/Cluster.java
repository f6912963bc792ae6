package org.flexslot.model.database;

import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.flexslot.model.Bus;
import org.flexslot.model.BusTiming;
import org.flexslot.model.Cycles;
import org.flexslot.model.Profile;
import org.flexslot.model.Protocol;
import org.flexslot.model.ProtocolParameters;

/**
 * The bus. A number is 0 and a name is empty where nobody has stated it.
 *
 * @param gateway the node that forwards between the channels, or the ECU that houses it
 * @param parameters the FlexRay parameters of an existing bus, as in {@link ProtocolParameters}
 */
public record Cluster(
        String name,
        int cycleMicros,
        int payloadBits,
        int bitRate,
        Optional<Protocol> protocol,
        Optional<Boolean> singleChannel,
        Coding.ByteOrder byteOrder,
        String gateway,
        Map<String, String> parameters,
        Profile profile) {
    /** In place of the payload: the one that gives the shortest static segment. */
    public static final int AUTO_PAYLOAD = -1;

    public static Cluster of(String name, Bus bus, String gateway, Map<String, String> parameters) {
        return new Cluster(
                name,
                bus.cycleMicros(),
                bus.payloadBits(),
                bus.bitRate(),
                Optional.of(bus.protocol()),
                Optional.of(bus.singleChannel()),
                Coding.ByteOrder.of(bus.bigEndian()),
                gateway,
                parameters,
                bus.profile());
    }

    /** Only for a cluster of which everything is stated. */
    public Bus bus() {
        return new Bus(
                cycleMicros,
                payloadBits,
                bitRate,
                protocol.orElseThrow(),
                singleChannel.orElseThrow(),
                byteOrder == Coding.ByteOrder.BIG,
                profile);
    }

    /** Higher slot ids are in the dynamic segment. The largest int if the segment's end is not stated. */
    public int staticSlots() {
        return (int) number(ProtocolParameters.STATIC_SLOTS).orElse(Integer.MAX_VALUE);
    }

    /** How long a static slot lasts: as stated, or else as flexslot would make it. */
    public double slotMicros() {
        OptionalDouble length = number(ProtocolParameters.STATIC_SLOT);
        if (length.isPresent()) {
            return length.getAsDouble() * number(ProtocolParameters.MACROTICK).orElse(1);
        }
        int rate = bitRate == 0 ? Bus.DEFAULT_BIT_RATE : bitRate;
        return new BusTiming(new Bus(cycleMicros, payloadBits, rate, Protocol.V2_1, false, false), 0).slotMicros();
    }

    /** The longest time from one of these transmissions to the next. Takes the mask of cycles for each slot. */
    public double longestGapMicros(Map<Integer, Long> cyclesBySlot, int cycleCount) {
        double slotMicros = slotMicros();
        double[] starts = IntStream.range(0, 2 * cycleCount)
                .boxed()
                .flatMapToDouble(cycle -> cyclesBySlot.entrySet().stream()
                        .filter(slot -> (slot.getValue() >>> (cycle % cycleCount) & 1) == 1)
                        .mapToDouble(slot -> (double) cycle * cycleMicros + slot.getKey() * slotMicros))
                .sorted()
                .toArray();
        return IntStream.range(1, starts.length)
                .mapToDouble(i -> starts[i] - starts[i - 1])
                .max()
                .orElse(0);
    }

    /** The period that these transmissions keep. A second slot that takes less than a quarter off the wait is for redundancy. */
    public long periodOf(Map<Integer, Long> cyclesBySlot, int cycleCount) {
        int gap = Cycles.longestGap(cyclesBySlot.values().stream().reduce(0L, (a, b) -> a | b), cycleCount);
        double within =
                gap == 1 && cyclesBySlot.size() > 1 ? longestGapMicros(cyclesBySlot, cycleCount) : Double.MAX_VALUE;
        return within <= 0.75 * cycleMicros ? Math.max(1, (long) Math.ceil(within)) : (long) gap * cycleMicros;
    }

    public Cluster withByteOrder(Coding.ByteOrder order) {
        return new Cluster(
                name, cycleMicros, payloadBits, bitRate, protocol, singleChannel, order, gateway, parameters, profile);
    }

    public Cluster withPayloadBits(int bits) {
        return new Cluster(
                name, cycleMicros, bits, bitRate, protocol, singleChannel, byteOrder, gateway, parameters, profile);
    }

    public Cluster withGateway(String node) {
        return new Cluster(
                name, cycleMicros, payloadBits, bitRate, protocol, singleChannel, byteOrder, node, parameters, profile);
    }

    public Cluster withParameters(Map<String, String> others) {
        return new Cluster(
                name, cycleMicros, payloadBits, bitRate, protocol, singleChannel, byteOrder, gateway, others, profile);
    }

    public Cluster withProfile(Profile other) {
        return new Cluster(
                name,
                cycleMicros,
                payloadBits,
                bitRate,
                protocol,
                singleChannel,
                byteOrder,
                gateway,
                parameters,
                other);
    }

    /** Empty unless it is stated. */
    public OptionalDouble number(String parameter) {
        return ProtocolParameters.number(parameters, parameter);
    }
}
