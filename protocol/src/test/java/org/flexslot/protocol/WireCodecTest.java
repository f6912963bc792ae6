package org.flexslot.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Collections;
import java.util.Date;
import java.util.List;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorRefResolver;
import org.flexslot.model.Channel;
import org.flexslot.model.Networks;
import org.flexslot.model.RandomBus;
import org.flexslot.model.database.Findings;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.EventPlace;
import org.flexslot.model.problem.Grouping;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.Score;
import org.flexslot.model.schedule.Scored;
import org.flexslot.solver.baseline.Groundwork;
import org.flexslot.solver.schedule.BuildStyle;
import org.flexslot.solver.schedule.Packing;
import org.flexslot.solver.search.Builds;
import org.flexslot.solver.search.Built;
import org.flexslot.solver.search.Job;
import org.flexslot.solver.search.Opening;
import org.flexslot.solver.slots.Candidate;
import org.flexslot.solver.slots.Costs;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

class WireCodecTest {
    private static final ActorTestKit KIT = ActorTestKit.create();
    private final WireCodec codec = new WireCodec(() -> ActorRefResolver.get(KIT.system()));

    @AfterAll
    static void stop() {
        KIT.shutdownTestKit();
    }

    @Test
    void everyMessageTaskAndResultIsRegistered() {
        var kryo = KryoTypes.forMessages(
                new com.esotericsoftware.kryo.serializers.FieldSerializer<>(KryoTypes.forData(), Object.class));
        for (Class<?> family : List.of(Opening.class, Builds.class, ToNode.class, ToCoordinator.class)) {
            assertThat(family.getDeclaredClasses())
                    .filteredOn(Class::isRecord)
                    .isNotEmpty()
                    .allSatisfy(type -> assertThat(kryo.getClassResolver().getRegistration(type))
                            .isNotNull());
        }
    }

    @Test
    void messagesSurviveTheWire() {
        ActorRef<ToNode> node = KIT.<ToNode>createTestProbe().ref();
        Network network = Networks.medium(3);
        Assignment assignment = Networks.assignments(network).get(0);
        List<Placement> placements = List.of(new Placement(499_999, 512, true, Channel.B, 1023, 63, 2031));
        for (Object message : List.of(
                new ToCoordinator.Hello(node, "Türsteuergerät", Release.fingerprint(), 4, true),
                new ToCoordinator.Done(
                        node, 1, 2, "search-1", 3, new Built(null, 4, 5, true, new Costs(List.of(3, 1), 1.25, 1.5))),
                new ToCoordinator.Done(node, 1, 2, "search-1", 3, List.of(new Candidate(assignment, 4, 3.5))),
                new ToNode.Deliver("hash", Problem.of(network)),
                new ToNode.Withdrawn(7, List.of(2L, -2L)),
                new ToNode.Lease(
                        -5,
                        new Job(
                                2,
                                Job.STATED,
                                new Builds.Build(
                                        assignment,
                                        List.of(new Packing(2, placements, 3, 0.5)),
                                        new BuildStyle(7, 1.5, true, false, Costs.UNKNOWN),
                                        9,
                                        true,
                                        12)),
                        "hash",
                        100,
                        Score.WORST),
                new ToCoordinator.Done(
                        node,
                        1,
                        2,
                        "search-1",
                        3,
                        new Built(
                                new Scored(
                                        new Schedule(
                                                assignment,
                                                List.of(new KeySlot(0, 1)),
                                                placements,
                                                List.of(new EventPlace(4999, Channel.B, 2047, 63, 64)),
                                                new Grouping(
                                                        List.of(new Grouping.Group(2, List.of(7, 3), List.of(0, 9))))),
                                        Score.WORST),
                                1,
                                1023,
                                true,
                                Costs.UNKNOWN)))) {
            assertThat(codec.decode(codec.encode(message))).isEqualTo(message);
        }
    }

    @Test
    void refusesClassesThatAreNotRegistered() {
        assertThatThrownBy(() -> codec.encode(new Date())).hasMessageContaining("not registered");
    }

    @Test
    void aPackingTravelsOnceAndAgainAfterALoss() {
        KnownPackings sent = new KnownPackings();
        KnownPackings received = new KnownPackings();
        MessageSender messages = new MessageSender(KIT.system());
        Object first = List.of(
                new Packing(2, Collections.nCopies(500, new Placement(1, 2, false, Channel.A, 3, 4, 5)), 3, 0.5));
        Object second = List.of(new Packing(2, List.of(), 3, 0.25));

        assertThat(messages.decode(codec.encode(first, sent), received)).contains(first);
        byte[] named = codec.encode(first, sent);
        assertThat(named).hasSizeLessThan(20);
        assertThat(messages.decode(named, received)).contains(first);

        codec.encode(second, sent);
        assertThat(messages.decode(codec.encode(second, sent), received)).isEmpty();
        sent.forget();
        assertThat(messages.decode(codec.encode(second, sent), received)).contains(second);
    }

    @Property(seed = "1", tries = 30)
    void aProblemWithLooseSignalsEventsAndAnExistingBusSurvivesIt(@ForAll long seed) {
        RandomBus bus = new RandomBus(seed);
        Problem problem = new Groundwork(bus.wanted(), Optional.of(bus.baseline()), "", new Findings())
                .compiled()
                .problem();
        assertThat(codec.decode(codec.encode(problem))).isEqualTo(problem);
    }
}
