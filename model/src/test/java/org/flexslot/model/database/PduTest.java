package org.flexslot.model.database;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class PduTest {
    private static SignalInstance on(int signal, int selector, Long... codes) {
        return new SignalInstance(
                signal,
                8 * signal,
                false,
                SignalInstance.NONE,
                Optional.of(new SignalInstance.Selection(selector, List.of(codes))));
    }

    @Test
    void aSignalWaitsForThePagesBetweenItsOwn() {
        List<SignalInstance> signals = List.of(
                SignalInstance.at(0, 0, false),
                on(1, 0, 0L),
                on(2, 0, 0L, 7L),
                on(3, 0, 3L, 7L),
                on(4, 0, 9L),
                on(5, 4, 1L),
                on(6, 4, 2L),
                on(7, 0, 0L, 3L, 7L, 9L));
        Pdu pdu = Pdu.of("P", 8, signals);

        assertThat(signals).map(pdu::turnsOf).containsExactly(1, 4, 2, 3, 4, 8, 8, 1);
    }
}
