package org.flexslot.solver.compile;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.model.Bus;
import org.flexslot.model.BusTiming;
import org.flexslot.model.Profile;
import org.flexslot.model.VariantSet;
import org.flexslot.model.database.Timing;
import org.flexslot.model.problem.Cadence;
import org.flexslot.model.problem.ImageOrder;
import org.flexslot.model.problem.Transmission;
import org.flexslot.model.problem.Urgency;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CadencesTest {
    private static final Bus BUS = Bus.of(5000, 64).withProfile(Profile.AUTOSAR);

    /** Times in ms. An event's deadline counts from any moment. */
    @ParameterizedTest
    @CsvSource({
        "10,10,false,1,true,  2 0-2 stays",
        "10,10,false,1,false, 2 0-2 wraps",
        "10,20,false,1,true,  2 0-2 wraps",
        "10,15,false,1,true,  2 0-2 wraps within 1",
        "100,100,false,1,true, 16 0-16 wraps within 4",
        "12,12,false,1,true,  1 0-1 wraps",
        "12,12,false,1,false, 2 0-2 wraps",
        "320,10,true,1,true,  1 0-1 wraps",
        "320,50,true,1,true,  8 0-8 wraps within 1",
        "320,8,true,1,true,   1 0-1 stays lag 3000",
        "320,5,true,1,true,   1 0-1 wraps x2 lag 2500",
        "320,1,true,1,true,   1 0-1 stays",
        "40,120,false,3,true, 8 0-8 stays",
        "40,40,false,3,true,  2 0-2 wraps",
        "2.5,2.5,false,1,true, 1 0-1 wraps x2 due 2500"
    })
    void takesTheSlowestCadenceThatKeepsTheDeadline(
            double period, double deadline, boolean isEvent, int turns, boolean mayCross, String expected) {
        Timing timing = new Timing(
                (long) (1000 * period),
                0,
                (long) (1000 * deadline),
                0,
                isEvent ? Timing.SendType.CYCLIC_AND_EVENT : Timing.SendType.CYCLIC);

        Cadence cadence = new Cadences(BUS).of(List.of(new Cadences.Need(timing, turns, mayCross)));

        Urgency urgency = cadence.urgency();
        assertThat(cadence.period() + " " + cadence.firstCycle() + "-" + cadence.endCycle()
                        + (cadence.mayWrap() ? " wraps" : " stays")
                        + (cadence.copies() > 1 ? " x" + cadence.copies() : "") + part("within", urgency.reach())
                        + part("lag", urgency.mostLag()) + part("due", urgency.due()))
                .isEqualTo(expected);
    }

    private static String part(String name, int value) {
        return value == Urgency.ANY ? "" : " " + name + " " + value;
    }

    /** Tries every pair of cycles for original and image, early and late in each, against every release. */
    @Property(seed = "1", tries = 1500)
    void everyPlaceThatACadenceAllowsKeepsTheDeadline(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Bus bus = random.nextBoolean() ? BUS : BUS.withProfile(Profile.SIGNALS);
        long period = 1000L * random.nextInt(10, 120);
        boolean isEvent = random.nextBoolean();
        int turns = random.nextInt(1, 4);
        Timing timing = new Timing(
                period,
                0,
                1000L * random.nextLong(30, 200),
                0,
                isEvent ? Timing.SendType.CYCLIC_AND_EVENT : Timing.SendType.CYCLIC);
        Cadence cadence = new Cadences(bus).of(List.of(new Cadences.Need(timing, turns, true)));
        Transmission sent =
                new Transmission("", 0, List.of(), 8, cadence, false, VariantSet.of(0), Transmission.Alignment.ANY);
        double slot = new BusTiming(bus, 0).slotMicros();
        long repeat = 5000L * cadence.period();

        for (int tried = 0; tried < 200; tried++) {
            int[] cycles =
                    random.ints(2, cadence.firstCycle(), cadence.endCycle()).toArray();
            int[] slots = random.ints(2, 0, 4)
                    .map(n -> List.of(1, 2, 100, (int) (4800 / slot)).get(n))
                    .toArray();
            if (new ImageOrder(bus).holds(sent, slots[0], cycles[0], slots[1], cycles[1])) {
                double start = 5000.0 * cycles[0] + (slots[0] - 1) * slot;
                double lag = (5000.0 * cycles[1] + (slots[1] - 1) * slot - start + repeat) % repeat;
                double wait = isEvent
                        ? repeat
                        : LongStream.range(0, 320)
                                .mapToDouble(k -> ((start - k * period) % repeat + repeat) % repeat)
                                .max()
                                .orElseThrow();
                assertThat(wait + (turns - 1) * repeat + lag + slot).isLessThanOrEqualTo(timing.deadline());
            }
        }
    }
}
