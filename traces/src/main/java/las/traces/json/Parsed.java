package las.traces.json;

import com.fasterxml.jackson.databind.JsonNode;
import las.traces.text.Line;

/** One of the first lines of a file, and the record that it holds. */
record Parsed(Line line, JsonNode object) {}
