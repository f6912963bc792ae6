package org.flexslot.coordinator;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.flexslot.protocol.Release;
import org.flexslot.protocol.ToCoordinator;
import org.flexslot.protocol.ToNode;
import org.flexslot.solver.search.Job;
import org.flexslot.solver.search.Opening;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

class RosterTest {
    private static final ActorTestKit KIT = ActorTestKit.create();
    private static final Job JOB = new Job(0, Job.STATED, new Opening.BoundSenders());

    private final Roster roster = new Roster(new RunLog(RunListener.SILENT, System.nanoTime()));
    private final TestProbe<ToNode> node = KIT.createTestProbe();

    @AfterAll
    static void stop() {
        KIT.shutdownTestKit();
    }

    @Test
    void aNodeGetsWorkOnlyOnceItIsReady() {
        Member member = roster.admit(hello(node)).orElseThrow();
        roster.leases().add(JOB);
        roster.onBeat(member, new ToCoordinator.Beat(node.ref(), member.ticket, false, List.of()));
        assertThat(roster.leases().grant(0)).isEmpty();
        roster.onBeat(member, new ToCoordinator.Beat(node.ref(), member.ticket, true, List.of()));
        assertThat(roster.leases().grant(0)).containsExactly(new Leases.Grant<>(node.ref(), JOB));
        assertThat(roster.admit(hello(node))).containsSame(member);
    }

    @Test
    void aProcessThatStartsAgainReplacesItselfAndKeepsItsCounts() {
        Member first = working();
        first.countTask("search-1", "build", 5);
        Member second = roster.admit(hello(KIT.createTestProbe())).orElseThrow();
        assertThat(second.ticket).isNotEqualTo(first.ticket);
        assertThat(roster.heard(node.ref())).isEmpty();
        assertThat(roster.leases().waiting()).isEqualTo(1);
        assertThat(roster.status()).singleElement().satisfies(status -> {
            assertThat(status.retries()).isEqualTo(1);
            assertThat(status.actors().get(0).tasks()).containsEntry("build", 1L);
        });
    }

    @Test
    void aBannedNodeLosesItsWorkAndIsToldWhy() {
        roster.ban(working(), "lied");
        assertThat(roster.leases().waiting()).isEqualTo(1);
        assertThat(roster.admit(hello(node))).isEmpty();
        assertThat(node.receiveSeveralMessages(3).get(2))
                .isEqualTo(new ToNode.Refused("the coordinator ignores this worker, because it lied"));
    }

    @Test
    void theCoordinatorsOwnNodeIsNeverGivenUpForSilence() {
        working().lastHeard -= 2 * Roster.SILENCE_MILLIS;
        roster.dropSilent();
        assertThat(roster.heard(node.ref())).isPresent();
    }

    private Member working() {
        Member member = roster.admit(hello(node)).orElseThrow();
        roster.onBeat(member, new ToCoordinator.Beat(node.ref(), member.ticket, true, List.of()));
        roster.leases().add(JOB);
        assertThat(roster.leases().grant(0)).hasSize(1);
        return member;
    }

    private static ToCoordinator.Hello hello(TestProbe<ToNode> from) {
        return new ToCoordinator.Hello(from.ref(), "rig", Release.fingerprint(), 1, true);
    }
}
