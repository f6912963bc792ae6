package org.flexslot.formats.fibex;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.flexslot.formats.xml.ShortNames;

/** Numbers named things, each distinct one once. Their names tell most apart, which spares comparing their contents. */
final class Catalog<T> {
    private final Function<T, String> nameOf;
    private final BiPredicate<T, T> isSame;
    private final List<T> items = new ArrayList<>();
    private final Map<String, List<Integer>> byName = new HashMap<>();

    Catalog(Function<T, String> nameOf, BiPredicate<T, T> isSame) {
        this.nameOf = nameOf;
        this.isSame = isSame;
    }

    /** Adds the item if it is new. */
    int numberOf(T item) {
        List<Integer> namesakes = byName.computeIfAbsent(nameOf.apply(item), name -> new ArrayList<>(1));
        for (int number : namesakes) {
            if (isSame.test(items.get(number), item)) {
                return number;
            }
        }
        namesakes.add(items.size());
        items.add(item);
        return items.size() - 1;
    }

    T get(int number) {
        return items.get(number);
    }

    List<Integer> numbers() {
        return IntStream.range(0, items.size()).boxed().toList();
    }

    List<String> shortNames() {
        return ShortNames.of(items.stream().map(nameOf).toList());
    }
}
