package org.flexslot.formats.source;

import java.util.regex.Pattern;

/** Words that stand where a node's name would, and name none. */
public final class NodeNames {
    /** Stands for every ECU among a signal's receivers, until all files are read. */
    public static final String EVERYBODY = "*";

    private static final Pattern PLACEHOLDER = Pattern.compile("(?i)vector_+x+|xxx");
    private static final Pattern NOBODY = Pattern.compile("(?iu)[-–—/]*|none|nobody|n/?a|n\\.a\\.|keine?r?|无");
    private static final Pattern UNDECIDED =
            Pattern.compile("(?iu)t\\.?b\\.?[dac]\\.?|todo|\\?+|unknown|open|offen|unbekannt|待定|#n/a");
    private static final Pattern ALL = Pattern.compile(
            "(?iu)\\*|alle?|broadcast|everyone|(?:all|alle)[ _]?(?:ecus?|nodes|sgs?|knoten)|所有(?:节点)?|全部|广播");

    private NodeNames() {}

    /** What CAN tools write for a missing node. */
    public static boolean isPlaceholder(String name) {
        return name.isEmpty() || PLACEHOLDER.matcher(name).matches();
    }

    public static boolean meansNobody(String name) {
        return isPlaceholder(name) || NOBODY.matcher(name).matches();
    }

    public static boolean isUndecided(String name) {
        return UNDECIDED.matcher(name).matches();
    }

    public static boolean meansEverybody(String name) {
        return ALL.matcher(name).matches();
    }
}
