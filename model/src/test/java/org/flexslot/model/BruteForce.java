package org.flexslot.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.model.check.Rule;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Ecu;
import org.flexslot.model.problem.ImageOrder;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.problem.Transmission;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.ScheduleCheck;
import org.flexslot.model.schedule.SlotCheck;
import org.opentest4j.TestAbortedException;

/**
 * The optimum of a tiny network by trying everything. Transmissions go into unnumbered slots first, and the slots are
 * numbered afterwards, which spares trying each of their orders for every packing.
 */
public final class BruteForce {
    private static final int KEY = -1;

    /** A signal, an image or a key slot, at one position on all of its channels. */
    private record Send(int transmission, int sender, List<Channel> channels) {}

    private final Network network;
    private final Assignment assignment;
    private final List<Send> sends;
    private final int limit;

    /** With unnumbered slots, counted from 0 on each channel. Twins follow each other. */
    private final List<Placement> placed = new ArrayList<>();

    private final int[] opened = new int[2];
    private final int[][] ids;
    private final ImageOrder imageOrder;
    private final long[] stepsLeft;

    private BruteForce(Network network, Assignment assignment, List<Send> sends, int limit, long[] stepsLeft) {
        this.stepsLeft = stepsLeft;
        this.imageOrder = new ImageOrder(network.bus());
        this.network = network;
        this.assignment = assignment;
        this.sends = sends;
        this.limit = limit;
        this.ids = new int[2][limit];
    }

    /** Aborts the test, or this try of a property, if a second or so does not settle it. */
    public static int optimum(Network network) {
        return optimum(network, 5_000_000)
                .orElseThrow(() -> new TestAbortedException("the network is beyond brute force"));
    }

    /** Empty if so many steps do not settle it. */
    public static OptionalInt optimum(Network network, long steps) {
        return optimum(Problem.of(network), steps);
    }

    /** The same over all groupings of the loose signals. */
    public static OptionalInt optimum(Problem problem, long steps) {
        long[] stepsLeft = {steps};
        List<Network> networks = Groupings.of(problem);
        for (int limit = 1; stepsLeft[0] > 0; limit++) {
            for (Network network : networks) {
                if (fitsInto(network, limit, stepsLeft)) {
                    return OptionalInt.of(limit);
                }
            }
        }
        return OptionalInt.empty();
    }

    private static boolean fitsInto(Network network, int limit, long[] stepsLeft) {
        if (stepsLeft[0] <= 0) {
            return false;
        }
        for (Assignment assignment : Networks.assignments(network)) {
            for (List<Send> sends : choices(network, assignment)) {
                BruteForce search = new BruteForce(network, assignment, sends, limit, stepsLeft);
                if (search.place(0)) {
                    // Update bits are counted here, and not placed.
                    assertThat(ScheduleCheck.check(network, search.schedule()))
                            .allMatch(fault -> network.bus().profile().updateBits() && fault.rule() == Rule.P2);
                    return true;
                }
            }
        }
        return false;
    }

    /** Every least set of sync nodes, with every channel for the signals that may take either. */
    private static List<List<Send>> choices(Network network, Assignment assignment) {
        List<List<Send>> all = coldStartSets(network);
        for (int s = 0; s < network.transmissions().size(); s++) {
            List<List<Send>> ways = ways(network, assignment, s);
            all = all.stream()
                    .flatMap(head -> ways.stream()
                            .map(way ->
                                    Stream.concat(head.stream(), way.stream()).toList()))
                    .toList();
        }
        return all;
    }

    private static List<List<Send>> ways(Network network, Assignment assignment, int s) {
        Transmission transmission = network.transmission(s);
        Function<Channel, Send> own = channel -> new Send(s, transmission.sender(), List.of(channel));
        List<Channel> needed = Channel.BOTH.stream()
                .filter(channel ->
                        !network.neededOn(channel, transmission, assignment).isEmpty())
                .toList();
        if (transmission.faultTolerant()) {
            return List.of(List.of(new Send(s, transmission.sender(), Channel.BOTH)));
        } else if (network.ecu(transmission.sender()).isCommon()) {
            return needed.isEmpty()
                    ? Channel.BOTH.stream().map(own).map(List::of).toList()
                    : List.of(needed.stream().map(own).toList());
        }
        Channel home = assignment.of(transmission.sender()).home();
        return List.of(
                needed.contains(home.other())
                        ? List.of(own.apply(home), new Send(s, network.gateway(), List.of(home.other())))
                        : List.of(own.apply(home)));
    }

    private boolean place(int next) {
        if (--stepsLeft[0] < 0) {
            return false;
        } else if (next == sends.size()) {
            return number(0);
        }
        Send t = sends.get(next);
        if (t.transmission() == KEY) {
            return placeOn(next, 0, 0, 0);
        }
        Transmission transmission = network.transmission(t.transmission());
        int first = t.sender() == network.gateway() && !transmission.mayWrap()
                ? placed.get(placed.size() - 1).cycle()
                : transmission.firstCycle();
        for (int cycle = first; cycle < transmission.endCycle(); cycle++) {
            for (int offset = 0;
                    offset + transmission.bits() <= network.bus().payloadBits();
                    offset += network.bus().profile().hasPdus() ? 8 : 1) {
                if (placeOn(next, 0, cycle, offset)) {
                    return true;
                }
            }
        }
        return false;
    }

    private boolean placeOn(int next, int done, int cycle, int offset) {
        Send t = sends.get(next);
        if (done == t.channels().size()) {
            return place(next + 1);
        }
        Channel channel = t.channels().get(done);
        int before = opened[channel.index()];
        for (int slot = 0; slot <= before && slot < limit; slot++) {
            Placement p = network.placement(t.transmission(), t.sender(), channel, slot, cycle, offset);
            if (fits(p)) {
                placed.add(p);
                opened[channel.index()] = Math.max(before, slot + 1);
                if (placeOn(next, done + 1, cycle, offset)) {
                    return true;
                }
                placed.remove(placed.size() - 1);
                opened[channel.index()] = before;
            }
        }
        return false;
    }

    private boolean fits(Placement p) {
        for (Placement other : placed) {
            if (other.channel() == p.channel() && other.slot() == p.slot() && conflict(p, other)) {
                return false;
            }
        }
        return p.transmission() == KEY || !network.bus().profile().updateBits() || leavesAByte(p);
    }

    /** Each frame needs one for its update bits, anywhere. */
    private boolean leavesAByte(Placement p) {
        List<Placement> inSlot = Stream.concat(
                        Stream.of(p),
                        placed.stream()
                                .filter(other -> other.transmission() != KEY
                                        && other.channel() == p.channel()
                                        && other.slot() == p.slot()))
                .toList();
        return Arrays.stream(network.allVariants().toArray())
                .allMatch(variant -> IntStream.range(0, 4)
                        .allMatch(cycle -> inSlot.stream()
                                        .filter(each -> cycle
                                                                % network.transmission(each.transmission())
                                                                        .period()
                                                        == each.cycle()
                                                && network.variantsOf(each, assignment)
                                                        .contains(variant))
                                        .mapToInt(each -> network.transmission(each.transmission())
                                                .bits())
                                        .sum()
                                < network.bus().payloadBits()));
    }

    private boolean conflict(Placement a, Placement b) {
        if (a.transmission() == KEY && b.transmission() == KEY) {
            return true;
        }
        if (a.sender() == b.sender()) {
            return a.transmission() != KEY && b.transmission() != KEY && SlotCheck.collide(network, assignment, a, b);
        }
        return (owned(a) & owned(b)) != 0
                && network.ecu(a.sender())
                        .variants()
                        .intersects(network.ecu(b.sender()).variants());
    }

    private long owned(Placement p) {
        return p.transmission() != KEY && network.bus().protocol().sharesSlotsByCycle()
                ? Cycles.of(network.transmission(p.transmission()).period(), p.cycle())
                : Cycles.ALL;
    }

    /** Numbers the slots of both channels in turn. */
    private boolean number(int step) {
        if (--stepsLeft[0] < 0) {
            return false;
        } else if (step == 2 * limit) {
            return true;
        }
        int[] onChannel = ids[step % 2];
        if (step / 2 >= opened[step % 2]) {
            return number(step + 1);
        }
        for (int id = 1; id <= limit; id++) {
            int candidate = id;
            if (!network.bus().profile().isReserved(Channel.BOTH.get(step % 2), id)
                    && Arrays.stream(onChannel).noneMatch(taken -> taken == candidate)) {
                onChannel[step / 2] = id;
                if (isInOrder() && number(step + 1)) {
                    return true;
                }
                onChannel[step / 2] = 0;
            }
        }
        return false;
    }

    private boolean isInOrder() {
        int at = 0;
        for (Send t : sends) {
            at += t.channels().size();
            boolean twins = t.channels().size() == 2;
            if (twins || t.sender() == network.gateway()) {
                Placement first = numbered(placed.get(at - 2));
                Placement second = numbered(placed.get(at - 1));
                if (first.slot() > 0
                        && second.slot() > 0
                        && !(twins
                                ? second.samePosition(first)
                                : imageOrder.holds(network.transmission(t.transmission()), first, second))) {
                    return false;
                }
            }
        }
        return true;
    }

    private Placement numbered(Placement p) {
        return network.placement(
                p.transmission(), p.sender(), p.channel(), ids[p.channel().index()][p.slot()], p.cycle(), p.offset());
    }

    private Schedule schedule() {
        List<Placement> all = placed.stream().map(this::numbered).toList();
        return new Schedule(
                assignment,
                all.stream()
                        .filter(p -> p.transmission() == KEY)
                        .map(p -> new KeySlot(p.sender(), p.slot()))
                        .distinct()
                        .toList(),
                all.stream().filter(p -> p.transmission() != KEY).toList());
    }

    private static List<List<Send>> coldStartSets(Network network) {
        int senders = network.senders().size();
        return IntStream.range(0, 1 << senders)
                .filter(set -> startsTheBus(network, set)
                        && IntStream.range(0, senders)
                                .noneMatch(e -> (set >> e & 1) != 0 && startsTheBus(network, set ^ 1 << e)))
                .mapToObj(set -> IntStream.range(0, senders)
                        .filter(e -> (set >> e & 1) != 0)
                        .mapToObj(e -> new Send(KEY, e, network.bus().channels()))
                        .toList())
                .toList();
    }

    /** Two common ECUs under R9. With three cold-start nodes, each variant needs three, or all that it has if it has two. */
    private static boolean startsTheBus(Network network, int set) {
        boolean single = network.bus().singleChannel();
        boolean three = single || network.bus().profile().coldStartNodes() == 3;
        int able = mask(network, ecu -> ecu.role() == Role.GATEWAY ? three && !single : single || ecu.isCommon());
        return (set & ~able) == 0
                && (single || Integer.bitCount(set & mask(network, Ecu::isCommon)) >= 2)
                && Arrays.stream(network.allVariants().toArray())
                        .map(v -> able & mask(network, ecu -> ecu.variants().contains(v)))
                        .allMatch(fitted -> !three
                                || Integer.bitCount(fitted) < 2
                                || Integer.bitCount(set & fitted) >= Math.min(3, Integer.bitCount(fitted)));
    }

    private static int mask(Network network, Predicate<Ecu> test) {
        return IntStream.range(0, network.senders().size())
                .map(e -> test.test(network.ecu(e)) ? 1 << e : 0)
                .sum();
    }
}
