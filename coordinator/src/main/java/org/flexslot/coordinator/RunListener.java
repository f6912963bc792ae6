package org.flexslot.coordinator;

/** Follows a run. The coordinator calls it on its own thread, so it must return quickly. */
public interface RunListener {
    RunListener SILENT = new RunListener() {};

    static RunListener both(RunListener first, RunListener second) {
        return new RunListener() {
            @Override
            public void onStatus(RunStatus status) {
                first.onStatus(status);
                second.onStatus(status);
            }

            @Override
            public void onEvent(RunStatus.Event event) {
                first.onEvent(event);
                second.onEvent(event);
            }
        };
    }

    default void onStatus(RunStatus status) {}

    default void onEvent(RunStatus.Event event) {}
}
