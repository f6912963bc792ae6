package org.flexslot.worker;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.flexslot.model.Networks;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.schedule.Score;
import org.flexslot.protocol.ToNode;
import org.flexslot.solver.search.Job;
import org.flexslot.solver.search.Opening;
import org.junit.jupiter.api.Test;

class ProblemShelfTest {
    private static final Problem PROBLEM = Problem.of(Networks.tiny(1));

    private final ProblemShelf shelf = new ProblemShelf();

    @Test
    void aProblemIsAskedForOnceAndReleasesItsLeases() {
        ToNode.Lease first = new ToNode.Lease(1, new Job(0, 1, new Opening.BoundSenders()), "a", 9, Score.WORST);
        ToNode.Lease second = new ToNode.Lease(1, new Job(2, 1, new Opening.BoundSenders()), "a", 9, Score.WORST);
        assertThat(shelf.await("a", List.of(first))).isTrue();
        assertThat(shelf.await("a", List.of(second))).isFalse();
        assertThat(shelf.awaited()).containsExactly("a");
        assertThat(shelf.put("a", PROBLEM)).containsExactly(first, second);
        assertThat(shelf.awaited()).isEmpty();
        assertThat(shelf.find("a").orElseThrow().instance().problem()).isSameAs(PROBLEM);
    }

    @Test
    void theOneThatWasUsedLongestAgoMakesRoom() {
        for (int n = 0; n < 100; n++) {
            shelf.put("p" + n, PROBLEM);
            assertThat(shelf.find("p0")).isPresent();
        }
        assertThat(shelf.find("p1")).isEmpty();
        assertThat(shelf.find("p99")).isPresent();
    }
}
