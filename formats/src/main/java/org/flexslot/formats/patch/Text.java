package org.flexslot.formats.patch;

import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;

/** A file's characters, in pieces. Java keeps a piece at one byte a character unless that very piece needs two. */
final class Text {
    private static final int PIECE = 1 << 16;

    private final List<String> pieces = new ArrayList<>();
    private int length;

    Text(Reader reader) throws IOException {
        char[] buffer = new char[PIECE];
        for (int filled = PIECE; filled == PIECE; length += filled) {
            filled = 0;
            int read = 0;
            while (read >= 0 && filled < PIECE) {
                read = reader.read(buffer, filled, PIECE - filled);
                filled += Math.max(0, read);
            }
            pieces.add(new String(buffer, 0, filled));
        }
    }

    int length() {
        return length;
    }

    /** 0 outside the text. */
    char at(int offset) {
        return offset < 0 || offset >= length ? 0 : pieces.get(offset / PIECE).charAt(offset % PIECE);
    }

    /** The length if there is none. */
    int next(char wanted, int from) {
        int offset = from;
        while (offset < length && at(offset) != wanted) {
            offset++;
        }
        return offset;
    }

    boolean has(String wanted, int offset) {
        return between(offset, Math.min(length, offset + wanted.length())).equals(wanted);
    }

    String between(int from, int to) {
        if (from >= to) {
            return "";
        }
        int room = PIECE - from % PIECE;
        if (to - from <= room) {
            return pieces.get(from / PIECE).substring(from % PIECE, from % PIECE + to - from);
        }
        StringBuilder joined = new StringBuilder(to - from);
        for (int offset = from; offset < to; offset = from + joined.length()) {
            joined.append(between(offset, Math.min(to, (offset / PIECE + 1) * PIECE)));
        }
        return joined.toString();
    }

    Reader from(int start) {
        return new Reader() {
            private int offset = start;

            @Override
            public int read(char[] buffer, int at, int most) {
                int count = Math.min(most, Math.min(length - offset, PIECE - offset % PIECE));
                if (offset == length) {
                    return -1;
                }
                pieces.get(offset / PIECE).getChars(offset % PIECE, offset % PIECE + count, buffer, at);
                offset += count;
                return count;
            }

            @Override
            public void close() {}
        };
    }
}
