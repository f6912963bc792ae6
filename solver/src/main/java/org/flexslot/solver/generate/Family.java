package org.flexslot.solver.generate;

import java.util.List;
import java.util.Locale;
import org.flexslot.model.Bus;

/** A kind of network, after the paper's descriptions of its benchmark sets. These are not the paper's instances. */
public enum Family {
    SAE1(75, 15, 6, 4),
    SAE2(60, 20, 10, 6, 4),
    SAE3(47, 20, 15, 10, 5, 3),
    SAE4(32, 19, 15, 15, 9, 6, 4),
    SAE5(20, 15, 14, 20, 13, 10, 8),
    SAE6(11, 12, 12, 24, 19, 12, 10),
    SAE7(5, 8, 9, 25, 22, 16, 10, 5),
    /** Like the paper's real car: five busy ECUs, most signals every 40 ms, at most two receivers. */
    SYNTH(70, 30),
    /** Named ECUs in domains that mostly talk among themselves. */
    CAR(60, 22, 10, 5, 3);

    private final List<Integer> receiverPercent;

    Family(Integer... receiverPercent) {
        this.receiverPercent = List.of(receiverPercent);
    }

    /** How often a signal has 1, 2, 3 … receivers. */
    List<Integer> receiverPercent() {
        return receiverPercent;
    }

    boolean isSae() {
        return this != SYNTH && this != CAR;
    }

    /** How often a signal has a period of 1, 2, 4 … cycles. */
    List<Integer> periodPercent() {
        return isSae() ? List.of(15, 4, 2, 56, 12, 0, 11) : List.of(2, 9, 7, 64, 6, 3, 9);
    }

    List<Integer> lengths() {
        return isSae() ? List.of(1, 2, 3, 4, 7, 8) : List.of(1, 2, 3, 4, 6, 7, 8, 10, 12, 16, 32);
    }

    List<Integer> lengthPercent() {
        return isSae() ? List.of(45, 9, 4, 2, 2, 38) : List.of(18, 5, 4, 9, 4, 10, 28, 9, 5, 2, 6);
    }

    public int defaultEcus() {
        return isSae() ? 23 : 24;
    }

    public Bus defaultBus() {
        return Bus.of(5000, this == CAR ? 128 : 32);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
