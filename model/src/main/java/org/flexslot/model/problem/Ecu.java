package org.flexslot.model.problem;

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
}
