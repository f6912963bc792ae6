package org.flexslot.worker.highs;

/** The native library cannot be loaded here. */
public final class HighsUnavailableException extends RuntimeException {
    private static final long serialVersionUID = 1;

    HighsUnavailableException(String message, Throwable cause) {
        super(message, cause);
    }
}
