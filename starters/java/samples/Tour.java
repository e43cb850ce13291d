package shop.stock;

import java.util.*;

@Version(major = 1, tags = {"a", @Tag("b")}, size = true ? 1 : 2)
public sealed class Tour<T extends Comparable<T>> extends Base implements Runnable permits Part {
    private Map<String, List<? extends T>> items = new HashMap<>();
    Outer<T>.Inner inner;
    java.lang.@Tag String title;
    List<@Tag int[]> sizes;
    int[] counts = {1, 2};;

    protected static final transient volatile long total;
    abstract static strictfp class Part {}
    native synchronized void load();

    static {
        for (new Tour(); (total = ++total + total--) > 0; );
    }

    Tour(int... sizes) throws Exception {
        <T>super();
    }

    public void run(Tour<T> this) {
        int record = 8 >> 1, total = (int) 2.5 + -record;
        record Pair(int a, int b) {}
        outer:
        for (int i = 0; i < total; ++i) {
            for (char c : (@Tag String) title) if (c == 'x') continue outer; else total--;
        }
        while (!done) do this.counts[0] += 1; while (false);
        try (var file = open(int.class)) {
            synchronized (file) {
                assert file instanceof List<?> list : """
                    a "list" is wanted""";
            }
        } catch (IOException | Error error) {
            throw error;
        }
        switch (total) {
            case 1:
                break;
            default:
                Collections.<T>sort(new int[total][], String::valueOf);
        }
        total = switch ((total + 1) * 2) {
            case 1, 2 -> total > 0 ? 1 : 0;
            default -> {
                yield 0;
            }
        };
        sort((Order & Serializable) (a, b) -> null);
        return;
    }
}

non-sealed interface Part { default void run() {} }

enum Colour { RED(1), GREEN; }

@interface Tag { String value() default ""; }
