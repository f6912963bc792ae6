package org.flexslot.model;

import java.util.List;
import java.util.regex.Pattern;

/** Looks into the text of an export. */
public final class Texts {
    private Texts() {}

    /** The first group of each match. */
    public static List<String> groups(String regex, String text) {
        return Pattern.compile(regex)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }
}
