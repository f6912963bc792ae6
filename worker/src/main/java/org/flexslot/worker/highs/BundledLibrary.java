package org.flexslot.worker.highs;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.io.IOException;
import java.net.URL;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** Loads the HiGHS library in the jar, so that nothing comes from the working directory and nothing stays on disk. */
final class BundledLibrary {
    /** LOAD_LIBRARY_SEARCH_DEFAULT_DIRS: Java's folder and the system's, where the default includes the working one. */
    private static final int WINDOWS_SEARCH = 0x1000;

    private static final int ELF_HEADER_TABLE = 0x20;
    private static final int ELF_HEADER_SIZE = 0x36;
    private static final int ELF_HEADER_COUNT = 0x38;
    private static final int DYNAMIC_SEGMENT = 2;
    private static final int DYNAMIC_ENTRY_BYTES = 16;
    private static final long RPATH = 15;
    private static final long RUNPATH = 29;

    private BundledLibrary() {}

    static NativeLibrary load() throws IOException {
        String name = Platform.isWindows() ? "highs.dll" : Platform.isMac() ? "libhighs.1.dylib" : "libhighs.so.1";
        Path file = extract("/highs/ortools-" + Platform.RESOURCE_PREFIX + "/" + name);
        try {
            if (Platform.isLinux()) {
                Files.write(file, withoutSearchPath(Files.readAllBytes(file)));
            }
            return NativeLibrary.getInstance(
                    file.toString(),
                    Platform.isWindows() ? Map.of(Library.OPTION_OPEN_FLAGS, WINDOWS_SEARCH) : Map.of());
        } finally {
            // Windows keeps a loaded library. JNA removes files with this mark at its next start.
            if (!file.toFile().delete()) {
                Files.write(Path.of(file + ".x"), new byte[0]);
            }
        }
    }

    /** A copy of its own. JNA knows a folder from which code may run, but copies only what is in a jar. */
    private static Path extract(String resource) throws IOException {
        URL url = BundledLibrary.class.getResource(resource);
        Path file = Native.extractFromResourcePath(resource, BundledLibrary.class.getClassLoader())
                .toPath();
        return url == null || !url.getProtocol().equals("file")
                ? file
                : Files.write(Files.createTempFile("jna", file.getFileName().toString()), Files.readAllBytes(file));
    }

    /** The Linux builds have a RUNPATH of empty entries, each of which means the working directory. */
    static byte[] withoutSearchPath(byte[] library) {
        ByteBuffer elf = ByteBuffer.wrap(library).order(ByteOrder.LITTLE_ENDIAN);
        for (int segment = 0; segment < elf.getShort(ELF_HEADER_COUNT); segment++) {
            int header = (int) elf.getLong(ELF_HEADER_TABLE) + segment * elf.getShort(ELF_HEADER_SIZE);
            if (elf.getInt(header) == DYNAMIC_SEGMENT) {
                int to = (int) elf.getLong(header + Long.BYTES);
                long tag = -1;
                for (int from = to; tag != 0; from += DYNAMIC_ENTRY_BYTES) {
                    tag = elf.getLong(from);
                    if (tag != RPATH && tag != RUNPATH) {
                        System.arraycopy(library, from, library, to, DYNAMIC_ENTRY_BYTES);
                        to += DYNAMIC_ENTRY_BYTES;
                    }
                }
            }
        }
        return library;
    }
}
