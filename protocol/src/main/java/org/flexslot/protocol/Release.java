package org.flexslot.protocol;

/** The version of this build. A cluster runs one version, since every worker must give the same results. */
public final class Release {
    public static final String VERSION = "0.1.0";

    private Release() {}

    /** What the handshake compares. */
    public static String fingerprint() {
        return VERSION + " (protocol " + Wire.VERSION + ")";
    }
}
