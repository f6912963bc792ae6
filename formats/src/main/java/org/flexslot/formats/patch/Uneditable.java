package org.flexslot.formats.patch;

/** A file cannot take a change. The message completes "NAME is not extended, since". */
public final class Uneditable extends RuntimeException {
    private static final long serialVersionUID = 1;

    public Uneditable(String reason) {
        super(reason);
    }

    public Uneditable(String reason, Exception cause) {
        super(reason, cause);
    }
}
