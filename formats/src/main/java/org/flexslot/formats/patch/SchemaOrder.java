package org.flexslot.formats.patch;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** The order in which a schema wants the children of each element. */
public final class SchemaOrder {
    private final List<String> header;
    private final Map<String, List<String>> byParent = new HashMap<>();

    /**
     * Takes names between blanks.
     *
     * @param header the children that any element starts with
     * @param table entries such as {@code PARENT OTHER-PARENT: FIRST SECOND;}
     */
    public SchemaOrder(String header, String table) {
        this.header = words(header);
        Pattern.compile("([^:;]+):([^;]+);")
                .matcher(table)
                .results()
                .forEach(entry -> words(entry.group(1))
                        .forEach(parent -> byParent.put(parent, words(header + " " + entry.group(2)))));
    }

    public static List<String> words(String text) {
        return Pattern.compile("\\S+")
                .matcher(text)
                .results()
                .map(MatchResult::group)
                .toList();
    }

    /**
     * The index for a new child: behind its namesakes, or else behind all that must come before it. Children that only later
     * releases have are taken to be in alphabetical order, as AUTOSAR's are.
     */
    int place(String parent, List<Tag> siblings, String child) {
        for (int at = siblings.size(); at > 0; at--) {
            if (siblings.get(at - 1).name().equals(child)) {
                return at;
            }
        }
        List<String> order = byParent.getOrDefault(parent, header);
        int rank = order.indexOf(child);
        if (rank < 0) {
            return siblings.size();
        }
        int place = 0;
        for (int at = 0; at < siblings.size(); at++) {
            String sibling = siblings.get(at).name();
            int other = order.indexOf(sibling);
            if (other > rank) {
                break;
            } else if (other >= 0 || (place == at && rank >= header.size() && sibling.compareTo(child) < 0)) {
                place = at + 1;
            }
        }
        return place;
    }
}
