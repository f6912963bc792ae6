package org.flexslot.protocol;

import org.jspecify.annotations.Nullable;

/** The one failure that the user can mend, wherever it strikes. */
public final class OutOfMemory {
    public static final String ADVICE =
            "out of memory. Give Java more with FLEXSLOT_OPTS=-Xmx8g, or use fewer --workers";

    private OutOfMemory() {}

    public static boolean caused(@Nullable Throwable failure) {
        return failure != null && (failure instanceof OutOfMemoryError || caused(failure.getCause()));
    }

    /** The advice, or else the failure's own words. */
    public static String describe(Throwable failure) {
        return caused(failure) ? ADVICE : failure.toString();
    }
}
