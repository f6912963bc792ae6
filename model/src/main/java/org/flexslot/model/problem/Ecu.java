package org.flexslot.model.problem;

import org.flexslot.model.Channel;
import org.flexslot.model.VariantSet;
import org.flexslot.model.Wiring;

/** A control unit, and the variants in which it is fitted. */
public record Ecu(String name, Role role, VariantSet variants) {
    /** How an ECU may be wired. */
    public enum Role {
        COMMON,
        /** One port, on the channel that the search picks. */
        FREE,
        PINNED_A,
        PINNED_B;

        public static Role pinnedTo(Channel channel) {
            return channel == Channel.A ? PINNED_A : PINNED_B;
        }

        public boolean allows(Wiring wiring) {
            return switch (this) {
                case COMMON -> wiring == Wiring.AB;
                case FREE -> wiring != Wiring.AB;
                case PINNED_A -> wiring == Wiring.A;
                case PINNED_B -> wiring == Wiring.B;
            };
        }
    }

    public boolean isCommon() {
        return role == Role.COMMON;
    }

    public Ecu withRole(Role newRole) {
        return new Ecu(name, newRole, variants);
    }
}
