package org.flexslot.formats.source;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.text.Normalizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.Names;

/** Times, lengths and flags as people write them. A value that is not understood throws with the reason. */
public final class Quantities {
    private static final String AMBIGUITY = "is ambiguous: the separator may mark thousands or decimals";
    private static final Pattern QUANTITY =
            Pattern.compile("([-+]?[\\d.,]{1,30}(?:[eE][-+]?\\d{1,3})?) *([\\p{L}/]*)\\.?");
    private static final Pattern GROUPED = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");
    private static final Pattern SPACED_THOUSANDS = Pattern.compile("(?<=\\d)[ '](?=\\d{3})");
    private static final Pattern HEXADECIMAL = Pattern.compile("0[xX](\\p{XDigit}{1,520})");
    private static final Pattern BINARY = Pattern.compile("0[bB][01]{1,2032}");
    private static final Pattern PLAIN = Pattern.compile("[-+]?\\d{1,620}(?:\\.\\d{0,620})?(?:[eE][-+]?\\d{1,3})?");
    private static final BigDecimal LARGEST = BigDecimal.TEN.pow(15);

    private Quantities() {}

    /** How a number such as 1.000 is to be taken. With a comma it is always ambiguous. */
    public enum Dot {
        DECIMAL,
        AMBIGUOUS
    }

    /** A time in microseconds; {@code unit} holds where the text names none. */
    public static long micros(String text, String unit, Dot dot) {
        Matcher match = match(text, "is not a time");
        String given = Names.fold(match.group(2).isEmpty() ? unit : match.group(2));
        if (given.equals("hz")) {
            BigDecimal rate = scaled(match.group(1), 1, dot);
            return rate.signum() == 0
                    ? 0
                    : BigDecimal.valueOf(1_000_000)
                            .divide(rate, 0, RoundingMode.DOWN)
                            .min(LARGEST)
                            .longValue();
        }
        long factor = switch (given) {
            case "us", "µs", "μs", "usec" -> 1;
            case "ms", "msec", "msecs", "milliseconds", "毫秒" -> 1_000;
            case "s", "sec", "secs", "second", "seconds", "sek", "秒" -> 1_000_000;
            case "m", "min" -> 60_000_000;
            case "h" -> 3_600_000_000L;
            default -> throw new IllegalArgumentException("has no known unit of time (us, ms, s, min, h)");
        };
        return scaled(match.group(1), factor, dot)
                .setScale(0, RoundingMode.HALF_UP)
                .longValue();
    }

    /** A length in bits; {@code unit} holds where the text names none. */
    public static int bits(String text, String unit) {
        if (GROUPED.matcher(text).matches()) {
            throw new IllegalArgumentException(AMBIGUITY);
        }
        Matcher match = match(text, "is not a length");
        String given = match.group(2).isEmpty() ? unit : match.group(2);
        long factor = switch (given.equals("B") ? "byte" : Names.fold(given)) {
            case "b", "bit", "bits", "位" -> 1;
            case "byte", "bytes", "字节" -> 8;
            case "word", "words" -> 16;
            default -> throw new IllegalArgumentException("has no known unit of length (bit, B)");
        };
        BigDecimal bits = scaled(match.group(1), factor, Dot.DECIMAL).stripTrailingZeros();
        if (bits.scale() > 0 || bits.signum() == 0) {
            throw new IllegalArgumentException("is not a whole number of bits above 0");
        }
        return bits.min(BigDecimal.valueOf(Integer.MAX_VALUE)).intValue();
    }

    /** A plain number with a decimal point or comma, or a hexadecimal or binary one. Equal numbers come out as equal objects. */
    public static BigDecimal number(String text) {
        if (text.equals("0") || text.equals("1")) {
            return text.equals("0") ? BigDecimal.ZERO : BigDecimal.ONE;
        }
        Matcher hex = HEXADECIMAL.matcher(text);
        if (hex.matches()) {
            return new BigDecimal(new BigInteger(hex.group(1), 16)).stripTrailingZeros();
        }
        if (BINARY.matcher(text).matches()) {
            return new BigDecimal(new BigInteger(text.substring(2), 2)).stripTrailingZeros();
        }
        if (PLAIN.matcher(text).matches()) {
            return new BigDecimal(text).stripTrailingZeros();
        }
        Matcher match = match(text, "is not a number");
        if (!match.group(2).isEmpty()) {
            throw new IllegalArgumentException("is not a number");
        }
        return decimal(match.group(1)).stripTrailingZeros();
    }

    /** A whole number from 0 on. */
    public static long whole(String text, long most) {
        BigDecimal number = number(text);
        if (number.scale() > 0 || number.signum() < 0 || number.compareTo(BigDecimal.valueOf(most)) > 0) {
            throw new IllegalArgumentException("is not a whole number from 0 to " + most);
        }
        return number.longValue();
    }

    /** A number as {@link #number} reads it back, without an exponent unless it is extreme. */
    public static String text(BigDecimal number) {
        return Math.abs(number.scale()) > 40 ? number.toString() : number.toPlainString();
    }

    public static Coding.ByteOrder byteOrder(String text) {
        String name = Names.fold(text);
        if (name.matches("m|motorola.*|big.*|be|msb|msb.?first|most.significant.byte.first|大端.*")) {
            return Coding.ByteOrder.BIG;
        } else if (name.matches("i|intel.*|little.*|le|lsb|lsb.?first|most.significant.byte.last|小端.*")) {
            return Coding.ByteOrder.LITTLE;
        }
        throw new IllegalArgumentException("is not Intel, Motorola, little or big");
    }

    public static boolean flag(String text) {
        return switch (Names.fold(Names.clean(text))) {
            case "yes", "y", "true", "1", "1.0", "x", "on", "ja", "j", "wahr", "×", "✓", "✔", "√", "是" -> true;
            case "no", "n", "false", "0", "0.0", "", "-", "off", "nein", "falsch", "否" -> false;
            default -> throw new IllegalArgumentException("is neither yes nor no");
        };
    }

    /** A payload as settings state it. */
    public static String payload(int bits) {
        return bits % 16 == 0 ? bits / 8 + "B" : bits + "bit";
    }

    private static Matcher match(String text, String complaint) {
        Matcher match = QUANTITY.matcher(SPACED_THOUSANDS
                .matcher(Normalizer.normalize(Names.clean(text), Normalizer.Form.NFKC))
                .replaceAll(""));
        if (!match.matches()) {
            throw new IllegalArgumentException(complaint);
        }
        return match;
    }

    private static BigDecimal scaled(String number, long factor, Dot dot) {
        if ((number.contains(",") || dot == Dot.AMBIGUOUS)
                && GROUPED.matcher(number).matches()) {
            throw new IllegalArgumentException(AMBIGUITY);
        }
        BigDecimal value = decimal(number).multiply(BigDecimal.valueOf(factor));
        if (value.signum() < 0 || value.compareTo(LARGEST) > 0) {
            throw new IllegalArgumentException(value.signum() < 0 ? "is negative" : "is too large");
        }
        return value;
    }

    /** With both separators present, the last one marks the decimals. */
    private static BigDecimal decimal(String number) {
        boolean commaIsDecimal = number.lastIndexOf(',') > number.lastIndexOf('.');
        try {
            return new BigDecimal(commaIsDecimal ? number.replace(".", "").replace(',', '.') : number.replace(",", ""));
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException("is not a number", e);
        }
    }
}
