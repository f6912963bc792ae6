package org.flexslot.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import org.flexslot.model.database.Names;

/** Standard output. A PrintWriter hides why a write failed, and a reader that has seen enough is no failure. */
final class ResultStream extends FileOutputStream {
    private boolean readerLeft;

    ResultStream() {
        super(FileDescriptor.out);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        try {
            if (!readerLeft) {
                super.write(bytes, offset, length);
            }
        } catch (IOException e) {
            readerLeft = Names.fold(String.valueOf(e.getMessage())).contains("pipe");
            if (!readerLeft) {
                throw e;
            }
        }
    }
}
