package las.stream.input;

import las.schemas.PromptDecoder;
import las.stream.output.Rejected;

/** The records of one input topic. */
interface InputKind<T> {
    PromptDecoder<T> codec();

    /**
     * Checks {@code value} and hands it to its key's state.
     *
     * @param sentMillis when its record was sent, which is at most {@code nowMillis}
     */
    void accept(String key, T value, long sentMillis, long nowMillis) throws Rejected;
}
