package org.flexslot.formats.arxml;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Hands a system from one reading to the next, so that files which are both baseline and input are parsed once. */
public final class ParsedSystem {
    final Set<Path> files = new HashSet<>();
    ArxmlModel model = new ArxmlModel();

    /** It can only be taken whole. */
    public void keepIfAmong(List<Path> next) {
        if (!next.containsAll(files)) {
            files.clear();
            model = new ArxmlModel();
        }
    }

    void add(Path file, ArxmlModel more) {
        if (files.isEmpty()) {
            model = more;
        } else {
            model.addAll(more);
        }
        files.add(file);
    }
}
