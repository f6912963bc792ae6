package org.flexslot.model.problem;

import java.util.Collection;
import java.util.List;
import org.flexslot.model.Role;
import org.flexslot.model.VariantSet;

/** A sender, and the variants in which it is fitted. */
public record Ecu(String name, Role role, VariantSet variants) {
    public boolean isCommon() {
        return role == Role.COMMON;
    }

    public Ecu withRole(Role newRole) {
        return new Ecu(name, newRole, variants);
    }

    /** Whether some wiring has a sender on one channel, and one of its receivers only on the other. Takes their indices. */
    public static boolean mayBeApart(List<Ecu> ecus, int sender, Collection<Integer> receivers) {
        Role role = ecus.get(sender).role();
        if (role != Role.COMMON) {
            for (int receiver : receivers) {
                Role other = ecus.get(receiver).role();
                if (other != Role.COMMON && (other != role || role == Role.FREE)) {
                    return true;
                }
            }
        }
        return false;
    }
}
