package org.flexslot.model.check;

/** A broken rule, in words. */
public record Fault(String rule, String message) {
    @Override
    public String toString() {
        return rule + " " + message;
    }
}
