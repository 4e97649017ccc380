package las.schemas;

/** Makes users' text safe to show. Internal: not part of the public API. */
public final class Printable {
    private Printable() {}

    /** A key or a line may come from anyone's request, so it must not reach a terminal with control characters. */
    public static String of(String text) {
        return text.replaceAll("[\\p{Cc}\\p{Cf}]", "?");
    }
}
