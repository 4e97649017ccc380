package las.producer.tail;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import las.producer.KeyFlood;
import las.producer.OnExit;
import las.producer.Recording;
import las.producer.Recording.Beat;
import las.traces.read.Requests;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LiveKeysTest {
    private Recording sent = new Recording();

    @TempDir
    Path directory;

    private LiveKeys start(String fixedKey) throws IOException {
        long now = sent.now;
        sent = new Recording();
        sent.now = now;
        LiveKeys keys = new LiveKeys(sent.heartbeats, sent, fixedKey, sent.notes::add);
        keys.resume(new KeyFile(directory.resolve("keys")), List.of());
        return keys;
    }

    private void request(LiveKeys keys, int from, int to) throws IOException {
        Batch batch = new Batch();
        for (int key = from; key < to; key++) {
            batch.add("k" + key, sent.now, 1, Requests.NO_DEADLINE, 1);
        }
        keys.send(batch);
    }

    private void pass(LiveKeys keys, int seconds) throws IOException {
        for (int poll = 0; poll < 10 * seconds; poll++, sent.now += 100) {
            keys.beat();
            keys.tidy();
        }
    }

    @Test
    void fiftyThousandKeysKeepEveryLeaseOnAboutAThousandBeatsASecond() throws IOException {
        LiveKeys keys = start(null);
        request(keys, 0, 50_000);
        pass(keys, 60);
        request(keys, 0, 500);
        pass(keys, 3);
        for (int from = 500; from < 50_000; from += 9900) {
            request(keys, from, from + 9900);
            pass(keys, 1);
        }
        int early = sent.beats.size();
        pass(keys, 100);

        Map<String, Long> due = new HashMap<>();
        assertThat(sent.beats).allMatch(beat -> {
            Long promised =
                    beat.lease() == 0 ? due.remove(beat.key()) : due.put(beat.key(), beat.sentMillis() + beat.lease());
            return promised == null || beat.sentMillis() <= promised;
        });
        assertThat(due.values()).hasSize(50_000).allMatch(millis -> millis > sent.now);
        assertThat((sent.beats.size() - early) / 100).isLessThan(1300);
    }

    @Test
    void aFloodOfKeysThatComeOnceIsWarnedOfAndSoonCostsNoHeartbeats() throws IOException {
        LiveKeys keys = start(null);
        for (int second = 0; second < 200; second++) {
            request(keys, 0, 1);
            request(keys, 1 + 250 * second, 251 + 250 * second);
            pass(keys, 1);
            assertThat(sent.notes).hasSize(second < 3 ? 0 : second < 39 ? 1 : 2);
        }

        assertThat(sent.notes.get(0)).contains("over 1000 keys", "--key-field");
        assertThat(sent.work()).isEqualTo(200 * 251);
        assertThat(sent.beats.stream().map(Beat::key).distinct()).hasSize(KeyFlood.MANY);
        assertThat(sent.beats)
                .filteredOn(beat -> beat.sentMillis() > Recording.START + 70_000)
                .hasSizeGreaterThan(100)
                .allMatch(beat -> beat.key().equals("k0") && beat.lease() == 6000);
        assertThat(new KeyFile(directory.resolve("keys")).load().keys()).containsOnlyKeys("k0");
    }

    @Test
    void aKeyThatIsQuietForADayIsEndedAndAFixedOneNever() throws IOException {
        LiveKeys keys = start(null);
        request(keys, 0, 2);
        sent.now += LiveKeys.LET_GO_AFTER.toMillis() + 1;
        request(keys, 1, 2);
        pass(keys, 3);

        assertThat(sent.beats)
                .filteredOn(beat -> beat.lease() == 0)
                .map(Beat::key)
                .containsExactly("k0");
        assertThat(new KeyFile(directory.resolve("keys")).load().keys()).containsOnlyKeys("k1");

        keys = start("fixed");
        sent.now += 2 * LiveKeys.LET_GO_AFTER.toMillis();
        pass(keys, 3);
        assertThat(sent.beats)
                .filteredOn(beat -> beat.lease() == 0)
                .map(Beat::key)
                .containsExactly("k1");
        assertThat(sent.lastBeat().key()).isEqualTo("fixed");
    }

    @Test
    void pastTheLimitTheLongestQuietKeyIsEnded() throws IOException {
        LiveKeys keys = new LiveKeys(sent.heartbeats, sent, null, sent.notes::add);
        request(keys, 0, LiveKeys.MAX_KEYS);
        sent.now += LiveKeys.PROVEN_AFTER.toMillis();
        request(keys, 0, LiveKeys.MAX_KEYS);
        request(keys, 0, 1);
        request(keys, LiveKeys.MAX_KEYS, LiveKeys.MAX_KEYS + 1);

        assertThat(sent.beats)
                .filteredOn(beat -> beat.lease() == 0)
                .map(Beat::key)
                .containsExactly("k1");
    }

    @Test
    void theKeysOfARunThatCrashedAreTakenUpAndThoseOfOneThatDrainedAreNot() throws IOException {
        request(start(null), 0, 2);
        Files.writeString(directory.resolve("keys"), "[\"cut sh", StandardOpenOption.APPEND);

        pass(start(null), 1);
        assertThat(sent.beats).map(Beat::key).containsOnly("k0", "k1");

        start(null).finish(OnExit.DRAIN, sent.notes::add);
        assertThat(sent.beats).filteredOn(beat -> beat.lease() == 0).hasSize(2);

        pass(start(null), 1);
        assertThat(sent.beats).isEmpty();
    }

    @Test
    void aRunOnAnotherHostEndsTheEarlierName() throws IOException {
        new KeyFile(directory.resolve("keys")).replace("earlier", Map.of("k0", sent.now));

        start(null);

        assertThat(sent.beats)
                .map(beat -> beat.heartbeat().getSource() + " " + beat.lease())
                .containsExactly("test 6000", "earlier 0");
        assertThat(new KeyFile(directory.resolve("keys")).load().source()).isEqualTo("test");
    }

    @Test
    void format1OpensAndALaterOneIsRefused() throws IOException {
        assertThat(new KeyFile(Path.of("src/test/resources/stored/keys-1.jsonl"))
                        .load()
                        .keys())
                .containsExactly(entry("a.example", 1710324000000L), entry("b \"quoted\"\nü", 1710323000000L));

        Files.writeString(directory.resolve("keys"), "{\"format\":2}\n");
        assertThatThrownBy(() -> start(null)).hasMessageContaining("it has format 2");
    }
}
