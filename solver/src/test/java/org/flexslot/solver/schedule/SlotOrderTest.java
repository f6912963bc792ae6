package org.flexslot.solver.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.function.Supplier;
import org.flexslot.model.Cars;
import org.flexslot.model.Role;
import org.flexslot.model.database.Baseline;
import org.flexslot.model.database.Database;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.result.Change;
import org.flexslot.model.result.Result;
import org.flexslot.solver.Solves;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SlotOrderTest {
    /** E2 is on A and E3 on B, and the gateway's 500 us are 18 slots. */
    private static Database pinned(Cars car) {
        Database free = car.build(64);
        return free.withNodes(free.nodes().stream()
                .map(node -> node.name().equals("E2")
                        ? node.withRole(Role.PINNED_A)
                        : node.name().equals("E3") ? node.withRole(Role.PINNED_B) : node)
                .toList());
    }

    @Test
    void anOriginalWhoseImageIsDueInTheSameCycleTakesTheFirstSlot() {
        Database wanted =
                pinned(new Cars(4).windowed(2, 56, 10, 5, 3).cyclic(0, 8, 10, 2).cyclic(1, 8, 10, 3));
        Result result = Solves.solve(wanted, 0);
        assertThat(result.schedule().placements())
                .filteredOn(p -> p.sender() == 2)
                .singleElement()
                .extracting(Placement::slot)
                .isEqualTo(1);
        assertThat(result.slots())
                .isEqualTo(2 + (int) Math.ceil(500 / result.timing().slotMicros()));
    }

    /** The gateway's old slot is full, and the sender's has room or not. */
    @ParameterizedTest
    @ValueSource(ints = {8, 56})
    void aNewImageOfEveryCycleGoesBeforeItsOriginalAroundABaseline(int oldBits) {
        Supplier<Cars> car = () -> new Cars(5)
                .cyclic(3, 56, 5, 2)
                .cyclic(2, 56, 5, 3)
                .cyclic(2, oldBits, 5, 0)
                .cyclic(0, 8, 5, 4);
        Result old = Solves.solve(pinned(car.get()), 0);
        Result next = Solves.solve(
                pinned(car.get().cyclic(2, 16, 5, 3)),
                Optional.of(new Baseline(old.bus(), "GW", Baseline.Keep.POSITIONS, Baseline.Detail.PLACES)),
                0);
        assertThat(next.changes(Change.Moved.class)).isEmpty();
        assertThat(next.slots()).isLessThanOrEqualTo(old.slots() + 1);
    }
}
