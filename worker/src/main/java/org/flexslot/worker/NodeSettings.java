package org.flexslot.worker;

import org.flexslot.protocol.Release;

/**
 * How a worker process presents itself.
 *
 * @param version what the handshake compares
 */
public record NodeSettings(String name, int searchers, String version, TaskRunner runner, Listener listener) {
    /** Lets the process around a node follow it. Called on the node's thread. */
    public interface Listener {
        /** A line for the operator. */
        default void onNews(String line) {}

        /** The coordinator has just been heard. */
        default void onContact() {}

        default void onCoordinatorGone() {}

        default void onRefused(String reason) {}
    }

    /** A node inside the coordinator's process, which has nothing to say for itself. */
    public static NodeSettings local(int searchers, TaskRunner runner) {
        return new NodeSettings("local", searchers, Release.fingerprint(), runner, new Listener() {});
    }
}
