package org.flexslot.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.model.database.Timing;

/** A small network with all features mixed, as a signal table and its flags. Times are microseconds. */
final class RandomTable {
    private static final String HEADER =
            "signal,sender,bits,period_ms,receivers,release_ms,deadline_ms,message,start_bit,multiplex,send_type,least_gap_ms,variants,factor,byte_order";
    private static final long[] PERIODS = {
        5000, 5000, 10_000, 10_000, 15_000, 20_000, 25_000, 40_000, 100_000, 320_000, 1_000_000
    };

    /** One signal. A time is 0 where none is stated. */
    static final class Row {
        String name;
        String sender;
        int bits;
        long period;
        List<String> receivers;
        long release;
        long deadline;
        String message = "-";
        int startBit = -1;
        String selector = "";
        List<Integer> pages = List.of();
        boolean isAlsoEvent;
        long gap;
        String variants = "";
        int factor = 1;
        boolean isBigEndian;

        boolean isEvent() {
            return period == 0 || isAlsoEvent;
        }

        private String line() {
            return String.join(
                    ",",
                    name,
                    sender,
                    "" + bits,
                    period == 0 ? "event" : millis(period),
                    String.join(" ", receivers),
                    millis(release),
                    millis(deadline),
                    message,
                    startBit < 0 ? "" : "" + (isBigEndian ? startBit + 7 : startBit),
                    pages.isEmpty()
                            ? ""
                            : selector + "="
                                    + pages.stream().map(String::valueOf).collect(Collectors.joining(" ")),
                    period == 0 ? "event" : isAlsoEvent ? "both" : "cyclic",
                    millis(gap),
                    variants,
                    "" + factor,
                    isBigEndian ? "big" : "little");
        }
    }

    final List<Row> rows = new ArrayList<>();
    final List<Object> flags = new ArrayList<>();
    final boolean hasPdus;
    final long gatewayDelay;
    final long ecuDelay;
    private final SplittableRandom random;
    private final List<String> ecus;
    private final boolean hasVariants;

    RandomTable(long seed) {
        random = new SplittableRandom(seed);
        ecus = List.of("Brake", "Engine", "Door", "Radar", "Seat", "Hitch").subList(0, random.nextInt(4, 7));
        hasPdus = random.nextInt(6) > 0;
        hasVariants = random.nextInt(3) == 0;
        gatewayDelay = random.nextBoolean() ? (hasPdus ? 500 : 0) : 200;
        ecuDelay = random.nextInt(3) == 0 ? 250L * random.nextInt(1, 8) : 0;
        flags.addAll(List.of(
                "--profile",
                hasPdus ? "autosar" : "signals",
                "--payload",
                "16B",
                "--protocol",
                random.nextInt(3) == 0 ? "3.0" : "2.1",
                "--gateway-delay",
                gatewayDelay + "us",
                "--ecu-delay",
                ecuDelay + "us"));
        if (random.nextInt(8) == 0) {
            flags.add("--single-channel");
        } else {
            flags.addAll(List.of("--common", "Brake,Engine"));
            flags.addAll(random.nextBoolean() ? List.of("--pin", "Door=A,Radar=B") : List.of());
        }
        for (String ecu : ecus) {
            add(ecu, period()).variants = hasVariants && ecu.equals("Seat")
                    ? "Sport"
                    : hasVariants && ecu.equals("Brake") ? "Base Sport" : "";
        }
        for (int left = random.nextInt(2, 9); left > 0; left--) {
            String sender = ecus.get(random.nextInt(ecus.size()));
            int from = rows.size();
            if (random.nextBoolean()) {
                add(sender, random.nextInt(3) == 0 ? 0 : period());
            } else {
                addMessage(sender, "Msg" + from);
            }
            String variants = !hasVariants
                    ? ""
                    : sender.equals("Seat")
                            ? "Sport"
                            : List.of("", "Base", "Sport").get(random.nextInt(3));
            rows.subList(from, rows.size()).forEach(row -> row.variants = variants);
        }
    }

    private long period() {
        return hasPdus && random.nextInt(25) == 0 ? 2500 : PERIODS[random.nextInt(PERIODS.length)];
    }

    /** Each signal has two bytes, and those of different pages the same two. */
    private void addMessage(String sender, String name) {
        long period = random.nextInt(4) == 0 ? 0 : period();
        int from = rows.size();
        for (int count = random.nextInt(1, 4); count > 0; count--) {
            add(
                                    sender,
                                    rows.size() > from && random.nextInt(3) == 0
                                            ? (period == 0 || random.nextBoolean() ? 0 : period())
                                            : period)
                            .startBit =
                    16 * (rows.size() - 1 - from);
        }
        if (random.nextInt(3) == 0) {
            int startBit = 16 * (rows.size() - from);
            rows.get(from).bits = 4;
            for (int page = 0, pages = random.nextInt(2, 5); page < pages; page++) {
                Row row = add(sender, period);
                row.startBit = startBit;
                row.selector = rows.get(from).name;
                row.pages = page == 0 && random.nextBoolean() ? List.of(0, 9) : List.of(page);
            }
        }
        rows.subList(from, rows.size()).forEach(row -> row.message = name);
    }

    private Row add(String sender, long period) {
        Row row = new Row();
        row.name = "Sig" + rows.size() + "x";
        row.sender = sender;
        row.bits = random.nextInt(1, 16);
        row.period = period;
        row.receivers = random.ints(random.nextInt(1, 3), 1, ecus.size())
                .mapToObj(step -> ecus.get((ecus.indexOf(sender) + step) % ecus.size()))
                .distinct()
                .toList();
        row.isBigEndian = random.nextInt(5) == 0;
        row.isAlsoEvent = period > 0 && random.nextInt(6) == 0;
        if (row.isEvent()) {
            row.gap = random.nextBoolean() ? 0 : 10_000L * random.nextInt(2, 10);
            row.deadline = random.nextInt(3) == 0 ? 0 : 1000L * random.nextInt(random.nextInt(8) == 0 ? 4 : 12, 60);
        } else if (random.nextInt(3) > 0) {
            row.deadline = period + (random.nextBoolean() ? 0 : random.nextLong(period / 500) * 500);
            if (period >= 20_000 && random.nextInt(4) == 0) {
                row.release = 5000L * random.nextInt(2);
                row.deadline = row.release + 10_000 + 1000L * random.nextInt(6);
            }
        }
        rows.add(row);
        return row;
    }

    /** Changes one thing, and returns the name of the signal that it is about. */
    String edit() {
        Row row = rows.get(random.nextInt(rows.size()));
        boolean isRemovable =
                rows.indexOf(row) >= ecus.size() && rows.stream().noneMatch(other -> other.selector.equals(row.name));
        switch (random.nextInt(8)) {
            case 0 -> row.bits++;
            case 1 -> {
                row.deadline += row.deadline == row.period ? row.period : 0;
                row.period = row.period == 0 ? 40_000 : 2 * row.period;
            }
            case 2 -> row.deadline = row.deadline == 0 ? 2_000_000 : row.deadline + 5000;
            case 3 -> row.gap += 10_000;
            case 4 ->
                row.receivers = List.of(ecus.stream()
                        .filter(ecu ->
                                !ecu.equals(row.sender) && !ecu.equals("Seat") && !row.receivers.equals(List.of(ecu)))
                        .min(Comparator.comparing(row.receivers::contains))
                        .orElseThrow());
            case 5 -> {
                return add("Door", 20_000).name;
            }
            case 6 -> {
                if (isRemovable) {
                    rows.remove(row);
                } else {
                    row.factor++;
                }
            }
            default -> row.factor++;
        }
        return row.name;
    }

    Path write(Path file) throws IOException {
        return Files.write(
                file,
                Stream.concat(Stream.of(HEADER), rows.stream().map(Row::line)).toList());
    }

    private static String millis(long micros) {
        return micros == 0 ? "" : Timing.millis(micros);
    }
}
