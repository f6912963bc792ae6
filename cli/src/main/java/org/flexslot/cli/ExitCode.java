package org.flexslot.cli;

/** The exit codes, which scripts depend on. */
final class ExitCode {
    static final int DONE = 0;
    static final int FAULTS_FOUND = 1;
    static final int BAD_INPUT = 2;
    static final int DOES_NOT_FIT = 3;
    static final int FAILURE = 4;

    private ExitCode() {}
}
