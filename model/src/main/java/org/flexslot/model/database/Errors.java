package org.flexslot.model.database;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import org.flexslot.model.InputException;

/** Collects a file's errors, so that the user sees them in one go. */
public final class Errors {
    private static final int SHOWN = 20;

    private final List<String> shown = new ArrayList<>();
    private int count;

    public void add(Object where, String problem, String remedy) {
        if (count++ < SHOWN) {
            shown.add(describe(where, problem, remedy));
        }
    }

    /** An error after which reading cannot go on, along with those before it. */
    public InputException fatal(Object where, String problem, String remedy) {
        count++;
        shown.add(describe(where, problem, remedy));
        return exception();
    }

    public void addAll(Errors others) {
        others.shown.stream().limit(Math.max(0, SHOWN - shown.size())).forEach(shown::add);
        count += others.count;
    }

    /** The first ones, each with its place and remedy. */
    public List<String> lines() {
        return List.copyOf(shown);
    }

    public int count() {
        return count;
    }

    public void throwIfAny() {
        if (count > 0) {
            throw exception();
        }
    }

    private InputException exception() {
        String more = count > shown.size() ? "\n... and " + (count - shown.size()) + " more" : "";
        return new InputException(
                (count > 1 ? count + " problems in the input:\n" : "") + String.join("\n", shown) + more);
    }

    private static String describe(Object where, String problem, String remedy) {
        return where + ": " + problem + ". " + remedy + ".";
    }

    /** A user's value, quoted and cut to a length that suits a message. */
    public static String quote(String value) {
        return "'" + Names.clean(value.length() > 60 ? value.substring(0, 57) + "..." : value) + "'";
    }

    /** The first few of a list, for a message. */
    public static String some(Collection<String> names) {
        String first = names.stream().limit(8).collect(Collectors.joining(", "));
        return names.size() > 8 ? first + " and " + (names.size() - 8) + " more" : first;
    }
}
