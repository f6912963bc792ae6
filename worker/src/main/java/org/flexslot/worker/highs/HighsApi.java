package org.flexslot.worker.highs;

import com.sun.jna.Callback;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.util.stream.Collectors;
import org.flexslot.solver.ilp.IlpUnavailableException;
import org.jspecify.annotations.Nullable;

/** The functions of highs_c_api.h that flexslot uses. JNA's direct mapping registers them through JNI. */
final class HighsApi {
    static final int STATUS_ERROR = -1;
    static final int ROWWISE = 2;
    static final int MINIMIZE = 1;
    static final int SOLUTION_FEASIBLE = 2;
    static final int MODEL_OPTIMAL = 7;
    static final int MODEL_INFEASIBLE = 8;
    static final int MODEL_TIME_LIMIT = 13;
    static final int MODEL_SOLUTION_LIMIT = 16;
    static final int MODEL_INTERRUPT = 17;
    static final int CALLBACK_MIP_INTERRUPT = 6;

    /** Names a HiGHS library to use in place of the bundled one. */
    private static final String OVERRIDE = "FLEXSLOT_HIGHS";

    private static boolean loaded;

    /** HighsCCallbackType. The first field of {@code dataIn} is the int that asks HiGHS to stop. */
    public interface Interrupt extends Callback {
        void invoke(int type, Pointer message, Pointer dataOut, Pointer dataIn, Pointer user);
    }

    private HighsApi() {}

    static synchronized void load() {
        if (loaded) {
            return;
        }
        try {
            String override = System.getenv(OVERRIDE);
            Native.register(
                    HighsApi.class, override != null ? NativeLibrary.getInstance(override) : BundledLibrary.load());
            if (Highs_getSizeofHighsInt(Pointer.NULL) != Integer.BYTES) {
                throw new IOException("the library is built with 64-bit integers");
            }
            loaded = true;
        } catch (IOException | LinkageError e) {
            String detail = String.valueOf(e.getMessage()).lines().limit(2).collect(Collectors.joining(" "));
            throw new IlpUnavailableException(
                    "the HiGHS library cannot be loaded (" + detail + "). It needs the C++ runtime"
                            + " (libstdc++, or on Windows the Visual C++ Redistributable); " + OVERRIDE
                            + " can name another copy.",
                    e);
        }
    }

    static native int Highs_getSizeofHighsInt(@Nullable Pointer highs);

    static native Pointer Highs_create();

    static native void Highs_destroy(Pointer highs);

    static native int Highs_setBoolOptionValue(Pointer highs, String option, int value);

    static native int Highs_setIntOptionValue(Pointer highs, String option, int value);

    static native int Highs_setDoubleOptionValue(Pointer highs, String option, double value);

    static native int Highs_passMip(
            Pointer highs,
            int columns,
            int rows,
            int entries,
            int format,
            int sense,
            double offset,
            double[] cost,
            double[] columnLower,
            double[] columnUpper,
            double[] rowLower,
            double[] rowUpper,
            int[] rowStart,
            int[] index,
            double[] value,
            int[] integrality);

    static native int Highs_setSolution(
            Pointer highs,
            double[] columns,
            @Nullable Pointer rows,
            @Nullable Pointer columnDuals,
            @Nullable Pointer rowDuals);

    static native int Highs_setCallback(Pointer highs, Interrupt callback, @Nullable Pointer user);

    static native int Highs_startCallback(Pointer highs, int type);

    static native int Highs_run(Pointer highs);

    static native int Highs_getModelStatus(Pointer highs);

    static native int Highs_getIntInfoValue(Pointer highs, String info, int[] value);

    static native int Highs_getDoubleInfoValue(Pointer highs, String info, double[] value);

    static native int Highs_getSolution(
            Pointer highs,
            double[] columns,
            @Nullable Pointer columnDuals,
            @Nullable Pointer rows,
            @Nullable Pointer rowDuals);
}
