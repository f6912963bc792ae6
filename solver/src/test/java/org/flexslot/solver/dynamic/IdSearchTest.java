package org.flexslot.solver.dynamic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.model.BufferLimits;
import org.flexslot.model.Cars;
import org.flexslot.model.Channel;
import org.flexslot.model.check.Fault;
import org.flexslot.model.check.Rule;
import org.flexslot.model.check.Validator;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Findings;
import org.flexslot.model.problem.Compiled;
import org.flexslot.model.problem.EventPlace;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.schedule.Buffers;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.ScheduleCheck;
import org.flexslot.model.schedule.Score;
import org.flexslot.model.schedule.Scored;
import org.flexslot.solver.Instance;
import org.flexslot.solver.Solves;
import org.flexslot.solver.compile.NetworkCompiler;
import org.flexslot.solver.expand.Expansion;
import org.flexslot.solver.schedule.ScheduleBuilder;
import org.junit.jupiter.api.Test;

class IdSearchTest {
    private static Compiled decided(Database car) {
        Compiled compiled = NetworkCompiler.compile(car, "", new Findings());
        return compiled.decided(
                compiled.designs().stated(),
                Solves.quickly(compiled.problem(), 0, 1).grouping());
    }

    private static Scored place(Problem problem, long wiring) {
        Instance instance = Instance.of(problem);
        Schedule cyclic = new ScheduleBuilder(
                        instance, instance.assignment(BitSet.valueOf(new long[] {wiring})), List.of(), 0, 1)
                .build();
        return IdSearch.complete(instance, cyclic, IdSearch.QUICK, 1);
    }

    /** The search's own count and the validator's share only the response analysis. */
    @Property(seed = "1", tries = 120)
    void theScoreSaysWhatTheValidatorFinds(@ForAll long seed) {
        Compiled compiled = decided(Cars.random(seed, 128));
        Scored scored = place(compiled.problem(), seed >> 3);
        assertThat(ScheduleCheck.checkAnyLength(compiled.problem(), scored.schedule()))
                .isEmpty();
        assertThat(Score.of(compiled.problem(), scored.schedule())).isEqualTo(scored.score());
        assertThat(scored.score().beats(Score.atBest(compiled.problem(), scored.schedule())))
                .isFalse();
        Database bus = Expansion.expand(compiled, scored.schedule()).database();
        List<Fault> faults = Validator.check(compiled.database(), bus);
        assertThat(faults).allMatch(fault -> fault.rule().isLimit());
        assertThat(faults.stream().filter(fault -> fault.rule() == Rule.P9))
                .hasSize(scored.score().lateEvents());
        assertThat(faults.stream().filter(fault -> fault.rule() == Rule.P6).map(Fault::subject))
                .containsExactlyElementsOf(new Buffers(compiled.problem(), scored.schedule())
                        .shortages().stream().map(BufferLimits.OfNode::node).toList());
    }

    @Test
    void theMostUrgentEventComesFirstAndAnImageGetsItsOwnPlace() {
        Problem problem = decided(new Cars(4)
                        .cyclic(0, 8, 5, 1)
                        .event(2, 8, 100, 3)
                        .event(2, 8, 6, 0)
                        .build(64))
                .problem();
        assertThat(place(problem, 0b10).schedule().events())
                .containsExactly(
                        new EventPlace(0, Channel.A, 5, 0, 1),
                        new EventPlace(0, Channel.B, 4, 0, 1),
                        new EventPlace(1, Channel.A, 4, 0, 1));
    }

    @Test
    void eventsShareAnIdWhereBuffersAreShort() {
        Cars car = new Cars(3).cyclic(0, 8, 5, 1).buffers(new BufferLimits(6, List.of(), true));
        IntStream.range(0, 8).forEach(n -> car.event(2, 8, 200, 0));
        Scored scored = place(decided(car.build(64)).problem(), 0);
        assertThat(scored.score().works()).isTrue();
        assertThat(scored.schedule().events().stream().map(EventPlace::id).distinct())
                .hasSizeLessThanOrEqualTo(4);
    }

    @Test
    void aKeptPlaceStaysUnlessTheStaticSegmentHasGrownOverIt() {
        Problem problem = decided(new Cars(3)
                        .cyclic(0, 8, 5, 1)
                        .event(2, 8, 100, 0)
                        .event(2, 8, 100, 0)
                        .build(64))
                .problem();
        EventPlace stays = new EventPlace(0, Channel.A, 9, 1, 2);
        assertThat(place(
                                problem.keeping(
                                        List.of(), List.of(), List.of(stays, new EventPlace(1, Channel.A, 2, 0, 1))),
                                0)
                        .schedule()
                        .events())
                .containsExactly(stays, new EventPlace(1, Channel.A, 4, 0, 1));
    }

    @Test
    void theCheckRefusesAPlaceThatIsTakenOrDoesNotExist() {
        Problem problem = decided(new Cars(3)
                        .cyclic(0, 8, 5, 1)
                        .event(2, 8, 100, 0)
                        .event(2, 8, 100, 0)
                        .build(64))
                .problem();
        Schedule schedule = place(problem, 0).schedule();
        EventPlace first = new EventPlace(0, Channel.A, 4, 0, 2);
        Map.of(
                        new EventPlace(1, Channel.A, 4, 2, 4),
                        Rule.R7,
                        new EventPlace(1, Channel.A, 3, 0, 1),
                        Rule.P9,
                        new EventPlace(1, Channel.B, 4, 0, 1),
                        Rule.R2,
                        new EventPlace(0, Channel.A, 5, 0, 1),
                        Rule.R2)
                .forEach((second, rule) -> assertThat(
                                ScheduleCheck.checkAnyLength(problem, schedule.withEvents(List.of(first, second))))
                        .extracting(Fault::rule)
                        .containsExactly(rule));
        assertThat(Score.of(problem, schedule.withEvents(List.of(first))).lateEvents())
                .isOne();
    }

    @Test
    void itEndsWhenItIsCancelled() {
        Problem problem = decided(
                        new Cars(3).cyclic(0, 8, 5, 1).event(2, 8, 1, 0).build(64))
                .problem();
        Schedule schedule = place(problem, 0).schedule();
        AtomicInteger asked = new AtomicInteger();
        assertThatThrownBy(() -> IdSearch.complete(
                        Instance.of(problem).cancelledBy(() -> asked.incrementAndGet() > 3),
                        schedule,
                        IdSearch.THOROUGH,
                        1))
                .isInstanceOf(CancellationException.class);
    }
}
