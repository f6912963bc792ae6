package org.flexslot.model;

/** How a signal's raw bits turn into a physical value: raw × factor + offset. */
public record Coding(double factor, double offset, String unit, Type type, ByteOrder byteOrder) {
    public static final Coding RAW = new Coding(1, 0, "", Type.UNSIGNED, ByteOrder.ANY);

    /** What the raw bits hold. */
    public enum Type {
        UNSIGNED,
        SIGNED,
        FLOAT
    }

    /** {@code ANY} follows the bus. */
    public enum ByteOrder {
        ANY,
        LITTLE,
        BIG
    }

    public boolean isBigEndianOn(Bus bus) {
        return byteOrder == ByteOrder.ANY ? bus.bigEndian() : byteOrder == ByteOrder.BIG;
    }
}
