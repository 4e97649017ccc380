package las.core.internal.text;

/** Makes users' text safe to show. */
public final class Printable {
    private Printable() {}

    /** A key or a line may come from anyone's request, so it must not reach a terminal with control characters. */
    public static String of(String text) {
        return text.replaceAll("[\\p{Cc}\\p{Cf}]", "?");
    }
}
