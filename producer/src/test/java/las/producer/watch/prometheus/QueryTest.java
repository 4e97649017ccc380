package las.producer.watch.prometheus;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QueryTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            quoteCharacter = '$',
            value = {
                "depth; depth; true",
                "job:depth:sum {a=\"}\\\"\", b=~'x|y'}; job:depth:sum {a=\"}\\\"\", b=~'x|y'}; true",
                "sum by (queue) (depth{a=\"b\"}); depth{a=\"b\"}; true",
                "SUM(depth) without (pod); depth; true",
                "{__name__=\"a.b\"}; {__name__=\"a.b\"}; true",
                "sum(ready) + sum(unacked); ready & unacked; false",
                "max by(q)(max_over_time(depth[1m:5s] offset 1h30m)) * 1e3; depth; false",
                "a * on(x) group_left(y) b > bool 0x1F; a & b; false",
                "online / ignoring (x) group_right bytes; online & bytes; false",
                "a or {job=\"b\"} or vector(0) # c; a & {job=\"b\"}; false",
                "label_replace(a, \"key\", \"b\", \"c\", `d`); a; false",
                "vector(Inf); ''; false"
            })
    void theSelectorsArePickedOut(String text, String selectors, boolean bare) {
        Query query = Query.of(text);

        assertThat(String.join(" & ", query.selectors())).isEqualTo(selectors.replace("''", ""));
        assertThat(query.isBare()).isEqualTo(bare);
    }
}
