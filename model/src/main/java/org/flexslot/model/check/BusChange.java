package org.flexslot.model.check;

import java.util.List;
import java.util.Map;
import org.flexslot.model.database.Database;

/**
 * What a run changes on a bus that exists, besides adding traffic.
 *
 * @param before the bus as it was
 * @param resent the signals that leave their place, since it no longer meets what the input asks of them
 * @param inherited the rules that the bus broke already
 */
public record BusChange(Database before, List<String> resent, List<Fault> inherited) {
    /** Each parameter that differs, with its old and its new value. */
    public static List<String> ofParameters(Map<String, String> before, Map<String, String> after) {
        return before.entrySet().stream()
                .filter(old ->
                        after.containsKey(old.getKey()) && !old.getValue().equals(after.get(old.getKey())))
                .map(old -> old.getKey() + " from " + old.getValue() + " to " + after.get(old.getKey()))
                .toList();
    }
}
