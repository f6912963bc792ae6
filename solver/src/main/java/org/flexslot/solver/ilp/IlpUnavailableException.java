package org.flexslot.solver.ilp;

import org.jspecify.annotations.Nullable;

/** The ILP solver cannot run on this machine. The message says why, and what would help. */
public final class IlpUnavailableException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public IlpUnavailableException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
