package org.flexslot.model;

/** A broken rule, in words. */
public record Fault(String rule, String message) {
    @Override
    public String toString() {
        return rule + " " + message;
    }
}
