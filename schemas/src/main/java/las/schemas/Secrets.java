package las.schemas;

import java.util.Map;
import java.util.regex.Pattern;

/** Keeps the values of secret settings out of messages. */
final class Secrets {
    private static final Pattern SECRET_NAME =
            Pattern.compile("password|secret|token|jaas|user\\.info|\\.key$", Pattern.CASE_INSENSITIVE);

    private Secrets() {}

    /** The names in a JAAS line are no secret, unless one is also used as a value. */
    private static boolean isJaasKeyword(String word, String value) {
        return word.matches("username|password")
                && value.contains(word + "=")
                && value.indexOf(word) == value.lastIndexOf(word);
    }

    /** Blanks each word of each secret value: a parser's error may quote any one word of a JAAS line. */
    static String blank(String text, Map<String, String> settings) {
        String safe = text;
        for (Map.Entry<String, String> setting : settings.entrySet()) {
            if (SECRET_NAME.matcher(setting.getKey()).find()) {
                for (String word : setting.getValue().split("[^\\p{L}\\p{N}]+", -1)) {
                    if (!word.isEmpty() && !isJaasKeyword(word, setting.getValue())) {
                        safe = safe.replaceAll("(?<![\\p{L}\\p{N}])" + word + "(?![\\p{L}\\p{N}])", "***");
                    }
                }
            }
        }
        return safe;
    }
}
