package org.flexslot.api;

/** Input or settings that must be corrected. The message is fit to show to a user. */
public final class BadInputException extends RuntimeException {
    private static final long serialVersionUID = 1;

    BadInputException(RuntimeException cause) {
        super(cause.getMessage(), cause);
    }
}
