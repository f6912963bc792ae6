package org.flexslot.coordinator;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.flexslot.solver.search.Job;
import org.flexslot.solver.search.Opening;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class LeasesTest {
    private final Leases<String> leases = new Leases<>();

    @BeforeEach
    void leaseOneJob() {
        leases.add(new Job(0, Job.STATED, new Opening.BoundSenders()));
        leases.enrol("first", 1, true);
        leases.enrol("second", 1, true);
        assertThat(holders(0)).containsExactly("first");
    }

    @Test
    void theJobOfALostNodeGoesToAnother() {
        assertThat(leases.remove("first")).isEqualTo(1);
        assertThat(holders(1)).containsExactly("second");
    }

    @Test
    void aLeaseThatNeverArrivedIsGivenAgain() {
        assertThat(leases.reconcile("first", List.of(), 10)).isZero();
        assertThat(leases.reconcile("first", List.of(0L), Leases.CONFIRMATION_MILLIS + 1))
                .isZero();
        assertThat(leases.reconcile("first", List.of(), Leases.CONFIRMATION_MILLIS + 1))
                .isEqualTo(1);
        assertThat(holders(Leases.CONFIRMATION_MILLIS + 2)).hasSize(1);
    }

    @Test
    void anOverdueJobRunsTwiceAndCountsOnce() {
        long late = Leases.OVERDUE_MILLIS + 1;
        leases.doubleOverdue(late);
        assertThat(holders(late)).containsExactly("second");
        assertThat(leases.finish("second", 0, late)).isPresent();
        assertThat(leases.finish("first", 0, late)).isEmpty();
    }

    @Test
    void idleActorsComeBeforeQueuesAndNobodyHoards() {
        LongStream.range(1, 10).forEach(n -> leases.add(new Job(2 * n, Job.STATED, new Opening.BoundSenders())));
        assertThat(holders(1)).containsExactly("second", "first", "second");
    }

    @Test
    void anIlpJobThatOneNodeDeclinesGoesToAnotherAndIsGivenUpAfterTheLast() {
        Job proof = new Job(1, Job.STATED, new Opening.BoundSenders());
        leases.add(proof);
        assertThat(holders(1)).containsExactly("first");
        leases.decline("first", 1);
        assertThat(leases.takeUnprovable()).isEmpty();
        assertThat(holders(2)).containsExactly("second");
        leases.decline("second", 1);
        assertThat(holders(3)).isEmpty();
        assertThat(leases.takeUnprovable()).contains(proof);
    }

    @Test
    void aWithdrawnJobFreesItsNodeAndItsResultCountsForNothing() {
        leases.add(new Job(2, Job.STATED, new Opening.BoundSenders()));
        assertThat(leases.withdraw(List.of(0L, 2L))).isEqualTo(Map.of("first", List.of(0L)));
        assertThat(leases.finish("first", 0, 1)).isEmpty();
        leases.add(new Job(4, Job.STATED, new Opening.BoundSenders()));
        assertThat(holders(2)).containsExactly("first");
    }

    private List<String> holders(long now) {
        return leases.grant(now).stream().map(Leases.Grant::node).toList();
    }
}
