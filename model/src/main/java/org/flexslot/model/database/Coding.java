package org.flexslot.model.database;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.flexslot.model.Bus;

/**
 * What a signal's bits mean. Numbers are exact, and without trailing zeros, so that equal codings are equal objects.
 *
 * @param scales from raw to physical values; none if they are the same
 * @param labels the value table
 * @param startValue raw
 */
public record Coding(
        Type type,
        ByteOrder byteOrder,
        String unit,
        List<Scale> scales,
        List<Label> labels,
        List<Limit> limits,
        Optional<BigDecimal> startValue) {
    public static final Coding RAW =
            new Coding(Type.UNSIGNED, ByteOrder.ANY, "", List.of(), List.of(), List.of(), Optional.empty());

    /** What the raw bits hold. */
    public enum Type {
        UNSIGNED("NONE"),
        /** Two's complement. */
        SIGNED("2C"),
        FLOAT("IEEE754"),
        ONES_COMPLEMENT("1C"),
        SIGN_MAGNITUDE("SM"),
        FRACTIONAL("DSP-FRACTIONAL"),
        PACKED_BCD("BCD-P"),
        UNPACKED_BCD("BCD-UP"),
        TRUTH_VALUE("BOOLEAN"),
        LATIN_1("ISO-8859-1"),
        LATIN_2("ISO-8859-2"),
        WINDOWS_1252("WINDOWS-1252"),
        UTF_8("UTF-8"),
        UTF_16("UTF-16"),
        UCS_2("UCS-2");

        private final String encoding;

        Type(String encoding) {
            this.encoding = encoding;
        }

        /** As AUTOSAR calls it. */
        public String encoding() {
            return encoding;
        }

        public static Optional<Type> ofEncoding(String name) {
            return Stream.of(values())
                    .filter(type -> type.encoding.equalsIgnoreCase(name))
                    .findAny();
        }

        public boolean isSigned() {
            return this == SIGNED || this == ONES_COMPLEMENT || this == SIGN_MAGNITUDE || this == FRACTIONAL;
        }
    }

    /** {@code ANY} follows the bus. */
    public enum ByteOrder {
        ANY,
        LITTLE,
        BIG;

        public static ByteOrder of(boolean bigEndian) {
            return bigEndian ? BIG : LITTLE;
        }
    }

    /** An end without a value is infinite. */
    public record Range(Optional<BigDecimal> lower, boolean lowerOpen, Optional<BigDecimal> upper, boolean upperOpen) {
        public static final Range ALL = new Range(Optional.empty(), false, Optional.empty(), false);

        public static Range of(BigDecimal lower, BigDecimal upper) {
            return new Range(Optional.of(lower), false, Optional.of(upper), false);
        }
    }

    /** For these raw values, a quotient of two polynomials whose coefficients start with the constant. */
    public record Scale(Range raw, List<BigDecimal> numerator, List<BigDecimal> denominator) {
        /** The scales of raw × factor + offset. */
        public static List<Scale> linear(BigDecimal factor, BigDecimal offset) {
            return factor.compareTo(BigDecimal.ONE) == 0 && offset.signum() == 0
                    ? List.of()
                    : List.of(new Scale(Range.ALL, List.of(offset, factor), List.of(BigDecimal.ONE)));
        }

        public boolean isLinear() {
            return numerator.size() <= 2 && denominator.size() == 1;
        }

        /** Of a linear scale: the offset for power 0, and the factor for power 1. */
        public BigDecimal coefficient(int power) {
            return power < numerator.size()
                    ? numerator
                            .get(power)
                            .divide(denominator.get(0), MathContext.DECIMAL64)
                            .stripTrailingZeros()
                    : BigDecimal.ZERO;
        }
    }

    public record Label(Range raw, String text) {}

    /**
     * A range of values.
     *
     * @param validity empty for valid ones; otherwise what they are, such as ERROR or NOT-AVAILABLE
     */
    public record Limit(boolean physical, Range range, String validity) {}

    public boolean isBigEndianOn(Bus bus) {
        return byteOrder == ByteOrder.ANY ? bus.bigEndian() : byteOrder == ByteOrder.BIG;
    }
}
