package org.flexslot.formats.source;

import java.io.File;
import java.util.Optional;

/** A FIBEX or ARXML file of another tool, as it was when it was read. */
public record Original(TextFile text, Format format, long bytes, long modifiedMillis) {
    public enum Format {
        FIBEX,
        ARXML
    }

    public static Original of(TextFile text, Format format) {
        File file = text.file().content().toFile();
        return new Original(text, format, file.length(), file.lastModified());
    }

    /** Why it cannot be read again as it was, if it cannot. */
    public Optional<String> loss() {
        if (!text.file().content().equals(text.path())) {
            return Optional.of("it is a pipe, which cannot be read twice");
        } else if (bytes > InputFile.MOST_BYTES) {
            return Optional.of("it is larger than the limit of 512 MB");
        }
        return equals(of(text, format)) ? Optional.empty() : Optional.of("it has changed since the run began");
    }
}
