package org.flexslot.model.database;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** What the user must hear about an input, gathered while it is read and compiled. */
public final class Findings {
    private final Set<String> notices = new LinkedHashSet<>();
    private final List<Skipped> skipped = new ArrayList<>();
    private final Set<Skipped> leftOut = new LinkedHashSet<>();
    private final Errors gaps = new Errors();

    public void notice(String text) {
        notices.add(text);
    }

    /** A notice about some things, if there are any: their number, what holds for them, and the first names. */
    public void notice(Object where, Collection<String> names, String what) {
        if (!names.isEmpty()) {
            notice(where + ": " + names.size() + " " + what + ": " + Errors.some(names));
        }
    }

    public void skip(String signal, String reason) {
        skipped.add(new Skipped(signal, reason));
    }

    /** For a message or a frame that has no signal to speak for it. */
    public void leaveOut(String name, String reason) {
        leftOut.add(new Skipped(name, reason));
    }

    public List<Skipped> leftOut() {
        return List.copyOf(leftOut);
    }

    public List<String> notices() {
        return List.copyOf(notices);
    }

    public List<Skipped> skipped() {
        return Collections.unmodifiableList(skipped);
    }

    /** What is still to be filled in. It stops a search, but not a conversion. */
    public Errors gaps() {
        return gaps;
    }

    /** The notices, and a line for each kind of signal, message or frame that is not scheduled. */
    public List<String> warnings() {
        List<String> lines = new ArrayList<>(notices);
        lines.addAll(byReason(skipped, "signal(s)"));
        lines.addAll(byReason(leftOut, "message(s) or frame(s)"));
        return lines;
    }

    private static List<String> byReason(Collection<Skipped> all, String things) {
        Map<String, List<String>> names = all.stream()
                .collect(Collectors.groupingBy(
                        Skipped::reason, LinkedHashMap::new, Collectors.mapping(Skipped::name, Collectors.toList())));
        return names.entrySet().stream()
                .map(kind -> kind.getValue().size() + " " + things + " not scheduled (" + kind.getKey() + "): "
                        + Errors.some(kind.getValue()))
                .toList();
    }
}
