package org.flexslot.solver.packing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.model.Channel;
import org.flexslot.model.Networks;
import org.flexslot.model.Profile;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Transmission;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.SlotCheck;
import org.flexslot.solver.Instance;
import org.junit.jupiter.api.Test;

class FillSearchTest {
    private static final long NODES = 1_000_000;

    /** PDUs of ECU 2, as pairs of bytes and period. */
    private static Bins bins(int payloadBytes, boolean updateBits, int... pdus) {
        Networks drawn = new Networks(8 * payloadBytes, 3);
        for (int p = 0; p < pdus.length; p += 2) {
            drawn.signal(2, 8 * pdus[p], pdus[p + 1]);
        }
        Network signals = drawn.build();
        Profile rules = Profile.AUTOSAR;
        Profile profile =
                new Profile(rules.kind(), updateBits, 3, rules.gateway(), rules.buffers(), rules.segment(), 0);
        Instance instance = Instance.of(signals.withBus(signals.bus().withProfile(profile))
                .withTransmissions(signals.transmissions().stream()
                        .map(s -> Transmission.carrying(s.name(), s.bits() / 8, List.of(s), s.cadence()))
                        .toList()));
        return Bins.of(instance, SlotSequence.PRIVATE, Item.originalsOf(instance, 2));
    }

    @Test
    void findsWhatFirstFitMisses() {
        Bins bins = bins(10, false, 5, 1, 4, 1, 3, 1, 3, 1, 3, 1, 2, 1);
        Packer.pack(bins, 0, 0, new SplittableRandom(1));
        assertThat(bins.count()).isEqualTo(3);
        assertThat(FillSearch.search(bins, 2, NODES)).isEqualTo(FillSearch.Verdict.PACKED);
        assertThat(bins.count()).isEqualTo(2);
    }

    @Test
    void theNinthPduOfAFrameTakesASecondByteOfUpdateBits() {
        int[] nine = IntStream.range(0, 18).map(n -> 1).toArray();
        assertThat(FillSearch.search(bins(10, true, nine), 1, NODES)).isEqualTo(FillSearch.Verdict.IMPOSSIBLE);
        assertThat(FillSearch.search(bins(11, true, nine), 1, NODES)).isEqualTo(FillSearch.Verdict.PACKED);
    }

    @Test
    void provesNothingOnceItsNodesAreSpent() {
        assertThat(FillSearch.search(bins(10, false, 5, 1, 4, 1, 3, 1, 3, 1, 3, 1, 2, 1), 2, 3))
                .isEqualTo(FillSearch.Verdict.OPEN);
    }

    @Property(seed = "1", tries = 1500)
    void agreesWithTryingEveryFrame(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int payload = random.nextInt(4, 14);
        boolean updateBits = random.nextBoolean();
        int longest = 1 + random.nextInt(payload - 1);
        int[] pdus = IntStream.range(0, 2 * random.nextInt(3, 11))
                .map(n -> n % 2 == 0 ? 1 + random.nextInt(longest) : 1 << random.nextInt(3))
                .toArray();
        Bins bins = bins(payload, updateBits, pdus);
        int least = 1;
        while (!fits(bins, 0, new int[least][4], new int[least][4], 0)) {
            least++;
        }
        assertThat(FillSearch.search(bins, least - 1, NODES)).isEqualTo(FillSearch.Verdict.IMPOSSIBLE);
        assertThat(FillSearch.search(bins, least, NODES)).isEqualTo(FillSearch.Verdict.PACKED);
        Instance instance = bins.instance();
        assertThat(SlotCheck.check(
                        instance.network(),
                        new Schedule(instance.assignment(new BitSet()), List.of(), bins.placements(2, Channel.A))))
                .isEmpty();
    }

    /** Takes the bytes and the PDUs of each slot and cycle. */
    private static boolean fits(Bins bins, int next, int[][] bytes, int[][] pdus, int opened) {
        if (next == bins.size()) {
            return true;
        }
        Item item = bins.item(next);
        int payload = bins.instance().network().bus().payloadBits() / 8;
        for (int slot = 0; slot <= opened && slot < bytes.length; slot++) {
            for (int base = 0; base < (slot == opened ? 1 : item.period); base++) {
                boolean hasRoom = true;
                for (int cycle = base; cycle < 4; cycle += item.period) {
                    bytes[slot][cycle] += item.bits / 8;
                    pdus[slot][cycle] += item.wantsUpdateBit ? 1 : 0;
                    hasRoom &= bytes[slot][cycle] + (pdus[slot][cycle] + 7) / 8 <= payload;
                }
                if (hasRoom && fits(bins, next + 1, bytes, pdus, Math.max(opened, slot + 1))) {
                    return true;
                }
                for (int cycle = base; cycle < 4; cycle += item.period) {
                    bytes[slot][cycle] -= item.bits / 8;
                    pdus[slot][cycle] -= item.wantsUpdateBit ? 1 : 0;
                }
            }
        }
        return false;
    }
}
