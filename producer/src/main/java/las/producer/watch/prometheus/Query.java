package las.producer.watch.prometheus;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A PromQL query, and the stored series that it reads.
 *
 * <p>An answer carries the time of the question, not that of the scrape, and {@code timestamp()} gives the scrape's only
 * for a bare selector. So the selectors are picked out here. Prometheus remains the judge of the syntax.
 *
 * @param text what to ask. A sum of one selector is asked without the sum, so that each counter's reset can be seen.
 * @param selectors such as {@code depth{queue="a"}}
 * @param functions the names of the functions that it calls
 */
record Query(String text, List<String> selectors, List<String> functions) {
    private static final String STRING = "\"(?:[^\"\\\\]|\\\\.)*+\"|'(?:[^'\\\\]|\\\\.)*+'|`[^`]*+`";
    private static final String MATCHERS = "\\{(?:" + STRING + "|[^}])*+}";
    private static final String LABELS = "\\s*+\\((?:" + STRING + "|[^)])*+\\)";
    private static final String GROUPING = "(?i:by|without)" + LABELS;
    private static final String NAME = "[a-zA-Z_:][\\w:]*+";
    private static final String SELECTOR = NAME + "(?:\\s*+" + MATCHERS + ")?+|" + MATCHERS;

    private static final Pattern TOKEN = Pattern.compile(STRING
            + "|#[^\\n]*+|\\[[^]]*+]|\\d[\\w.]*+"
            + "|(?i:by|without|on|ignoring|group_left|group_right)" + LABELS
            + "|(?<function>" + NAME + ")(?=\\s*+(?:\\(|" + GROUPING + "))"
            + "|(?<selector>" + SELECTOR + ")");
    private static final Pattern SUM = Pattern.compile("\\s*+(?i:sum)\\s*+(?:" + GROUPING
            + ")?+\\s*+\\(\\s*+(?<selector>" + SELECTOR + ")\\s*+\\)\\s*+(?:" + GROUPING + ")?+\\s*+");
    private static final Set<String> KEYWORDS =
            Set.of("and", "or", "unless", "atan2", "bool", "offset", "group_left", "group_right", "inf", "nan");

    static Query of(String given) {
        Matcher sum = SUM.matcher(given);
        String text = sum.matches() ? sum.group("selector") : given.strip();
        List<String> selectors = new ArrayList<>();
        List<String> functions = new ArrayList<>();
        Matcher token = TOKEN.matcher(text);
        for (int from = 0; token.find(from); ) {
            String selector = token.group("selector");
            from = token.end();
            if (token.group("function") != null) {
                functions.add(token.group("function"));
            } else if (selector != null) {
                String word = selector.split("[\\s{]", 2)[0];
                if (KEYWORDS.contains(word.toLowerCase(Locale.ROOT))) {
                    from = token.start() + word.length();
                } else if (!selectors.contains(selector)) {
                    selectors.add(selector);
                }
            }
        }
        return new Query(text, List.copyOf(selectors), List.copyOf(functions));
    }

    /** Whether each series of the answer is one stored series. */
    boolean isBare() {
        return selectors.equals(List.of(text));
    }
}
