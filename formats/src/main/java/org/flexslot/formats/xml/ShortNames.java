package org.flexslot.formats.xml;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.flexslot.model.database.Names;

/** Turns users' names into identifiers that are legal in FIBEX, ARXML and file names, and unique in any letter case. */
public final class ShortNames {
    private static final int LONGEST = 100;

    private static final Map<String, String> SPELLED_OUT =
            Map.of("ä", "ae", "ö", "oe", "ü", "ue", "Ä", "Ae", "Ö", "Oe", "Ü", "Ue", "ß", "ss");

    private ShortNames() {}

    /** AUTOSAR allows no two underscores in a row, so a name that gets a suffix may not end in one either. */
    public static List<String> forAutosar(List<String> names) {
        return of(names.stream()
                .map(name -> (isLegal(name) ? name : legalise(name))
                        .replaceAll("_{2,}", "_")
                        .replaceFirst("_$", ""))
                .toList());
    }

    /** A name that is legal already keeps its spelling. */
    public static List<String> of(List<String> names) {
        String[] result = new String[names.size()];
        Set<String> taken = new HashSet<>();
        for (int i = 0; i < result.length; i++) {
            if (isLegal(names.get(i)) && taken.add(Names.fold(names.get(i)))) {
                result[i] = names.get(i);
            }
        }
        Map<String, Integer> lastSuffix = new HashMap<>();
        for (int i = 0; i < result.length; i++) {
            if (result[i] == null) {
                String stem = legalise(names.get(i));
                result[i] = stem;
                while (!taken.add(Names.fold(result[i]))) {
                    result[i] = stem + "_" + (1 + lastSuffix.merge(Names.fold(stem), 1, Integer::sum));
                }
            }
        }
        return List.of(result);
    }

    private static boolean isLegal(String name) {
        for (int i = 0; i < name.length(); i++) {
            char c = name.charAt(i);
            boolean isLetter = (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z');
            if (!isLetter && (i == 0 || (c != '_' && (c < '0' || c > '9')))) {
                return false;
            }
        }
        return !name.isEmpty() && name.length() <= LONGEST;
    }

    private static String legalise(String name) {
        String text = name;
        for (Map.Entry<String, String> letter : SPELLED_OUT.entrySet()) {
            text = text.replace(letter.getKey(), letter.getValue());
        }
        text = Normalizer.normalize(text, Normalizer.Form.NFKD)
                .replaceAll("\\p{M}", "")
                .replaceAll("[^A-Za-z0-9_]+", "_");
        text = text.isEmpty() || !Character.isLetter(text.charAt(0)) ? "X" + text : text;
        return text.substring(0, Math.min(text.length(), LONGEST));
    }
}
