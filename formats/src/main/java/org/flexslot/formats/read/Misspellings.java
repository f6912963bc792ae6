package org.flexslot.formats.read;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.flexslot.model.Limits;
import org.flexslot.model.database.Errors;

/** Finds names that may be one name typed in two ways. */
final class Misspellings {
    /** Short names differ by one letter on purpose: EPS and ESP. */
    private static final int SHORTEST = 4;

    private static final Pattern SEPARATOR = Pattern.compile("[ _.-]");

    private Misspellings() {}

    /** Such as "'Engine' and 'Engnie'". */
    static List<String> among(List<String> names) {
        List<String> pairs = new ArrayList<>();
        List<String> compact = names.stream()
                .limit(2L * Limits.ECUS)
                .map(name -> SEPARATOR.matcher(name).replaceAll(""))
                .toList();
        for (int second = 0; second < compact.size(); second++) {
            for (int first = 0; first < second; first++) {
                if (areAlike(compact.get(first), compact.get(second))) {
                    pairs.add(Errors.quote(names.get(first)) + " and " + Errors.quote(names.get(second)));
                }
            }
        }
        return pairs;
    }

    /** Equal but for one slip of a finger. Digits and capitals tell siblings apart, as in Door1 or DoorL, so they don't slip. */
    private static boolean areAlike(String a, String b) {
        if (a.equalsIgnoreCase(b)) {
            return true;
        } else if (Math.max(a.length(), b.length()) < SHORTEST || Math.abs(a.length() - b.length()) > 1) {
            return false;
        }
        int shorter = Math.min(a.length(), b.length());
        int start = 0;
        while (start < shorter && a.regionMatches(true, start, b, start, 1)) {
            start++;
        }
        int end = 0;
        while (end < shorter - start && a.regionMatches(true, a.length() - end - 1, b, b.length() - end - 1, 1)) {
            end++;
        }
        String inA = a.substring(start, a.length() - end);
        String inB = b.substring(start, b.length() - end);
        String differing = inA + inB;
        if (differing.chars().anyMatch(Character::isDigit)) {
            return false;
        } else if (inA.length() == 2 && inB.length() == 2) {
            return inA.equalsIgnoreCase(new StringBuilder(inB).reverse().toString())
                    && (end > 0 || hasLowerCase(differing));
        }
        boolean isAllCapitals = !hasLowerCase(a + b);
        return inA.length() <= 1
                && inB.length() <= 1
                && (hasLowerCase(differing) || (isAllCapitals && start > 0 && end > 1 && shorter > SHORTEST));
    }

    private static boolean hasLowerCase(String text) {
        return text.chars().anyMatch(Character::isLowerCase);
    }
}
