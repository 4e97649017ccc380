package las.cli.release;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaFormatter;
import org.apache.avro.generic.GenericData;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;

/** The Avro schemas, as the generated classes hold them. */
public final class SchemaFacts {
    private SchemaFacts() {}

    /** Avro itself would let a field with a default go, and would not notice a new default or logical type. */
    public static List<String> all() {
        List<String> facts = new ArrayList<>();
        for (Schema schema : schemas()) {
            for (Schema.Field field : schema.getFields()) {
                String subject = schema.getFullName() + "." + field.name();
                facts.add(subject + " is field " + field.pos() + ", of " + type(field.schema()));
                if (field.hasDefaultValue()) {
                    facts.add(subject + " defaults to " + GenericData.get().getDefaultValue(field));
                }
            }
        }
        return facts;
    }

    /** Fails unless we can read what each release writes, and each release can read what we write. */
    public static void checkBothDirections() throws IOException {
        int compared = 0;
        for (Schema now : schemas()) {
            String name = now.getName() + ".avsc";
            for (Path file : Baseline.files(name)) {
                Schema released = new Schema.Parser().parse(file.toFile());
                assertThat(faults(now, released))
                        .as("why we cannot read the records of %s", file)
                        .isEmpty();
                assertThat(faults(released, now))
                        .as("why a reader with %s cannot read our records", file)
                        .isEmpty();
                compared++;
            }
            Baseline.record(name, SchemaFormatter.format("json/pretty", now));
        }
        assertThat(compared > 0 || Baseline.isRecording())
                .as("a release has schemas")
                .isTrue();
    }

    private static List<String> faults(Schema reader, Schema writer) {
        return SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
                .getResult()
                .getIncompatibilities()
                .stream()
                .map(fault -> fault.getType() + " at " + fault.getLocation() + ": " + fault.getMessage())
                .toList();
    }

    private static List<Schema> schemas() {
        return TypeFacts.RELEASED.stream()
                .filter(SpecificRecord.class::isAssignableFrom)
                .map(SpecificData.get()::getSchema)
                .toList();
    }

    private static String type(Schema schema) {
        return switch (schema.getType()) {
            case UNION -> schema.getTypes().stream().map(SchemaFacts::type).collect(joining(" or "));
            case ARRAY -> "array(" + type(schema.getElementType()) + ")";
            case MAP -> "map(" + type(schema.getValueType()) + ")";
            default ->
                schema.getFullName()
                        + (schema.getLogicalType() == null
                                ? ""
                                : " as " + schema.getLogicalType().getName());
        };
    }
}
