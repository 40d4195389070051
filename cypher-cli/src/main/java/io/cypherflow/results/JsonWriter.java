package io.cypherflow.results;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.cypherflow.CypherException;
import io.cypherflow.CypherPoint;
import io.cypherflow.Edge;
import io.cypherflow.ElementId;
import io.cypherflow.GraphPath;
import io.cypherflow.Vertex;
import io.cypherflow.values.Literals;
import io.cypherflow.values.Points;
import java.io.IOException;
import java.io.StringWriter;
import java.io.Writer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One line of JSON for each statement. */
public final class JsonWriter implements ResultWriter {
  private final JsonGenerator json;

  public JsonWriter(Writer out) throws IOException {
    json = new JsonFactory().setRootValueSeparator("").createGenerator(out);
  }

  @Override
  public void start(List<String> columns) throws IOException {
    json.writeStartObject();
    json.writeFieldName("columns");
    write(columns);
    json.writeArrayFieldStart("rows");
  }

  @Override
  public void row(List<@Nullable Object> values) throws IOException {
    write(values);
  }

  @Override
  public void end() throws IOException {
    json.writeEndArray();
    json.writeEndObject();
    endLine();
  }

  @Override
  public void nothing() throws IOException {
    start(List.of());
    end();
  }

  @Override
  public void error(CypherException failure) throws IOException {
    write(
        Map.of(
            "error",
            fields(
                "kind", failure.kind().title(), "message", String.valueOf(failure.getMessage()))));
    endLine();
  }

  /** Any value, or maps and lists of them, as JSON. */
  static String text(Object value) throws IOException {
    StringWriter text = new StringWriter();
    JsonWriter writer = new JsonWriter(text);
    writer.write(value);
    writer.json.flush();
    return text.toString();
  }

  private void endLine() throws IOException {
    json.writeRaw('\n');
    json.flush();
  }

  private void write(@Nullable Object value) throws IOException {
    if (value instanceof List<?> items) {
      json.writeStartArray();
      for (Object item : items) {
        write(item);
      }
      json.writeEndArray();
    } else if (value instanceof Map<?, ?> entries) {
      json.writeStartObject();
      for (Map.Entry<?, ?> entry : entries.entrySet()) {
        json.writeFieldName(entry.getKey().toString());
        write(entry.getValue());
      }
      json.writeEndObject();
    } else if (value instanceof Vertex vertex) {
      write(
          fields("id", vertex.id(), "labels", vertex.labels(), "properties", vertex.properties()));
    } else if (value instanceof Edge edge) {
      write(
          fields(
              "id",
              edge.id(),
              "type",
              edge.type(),
              "source",
              edge.source().id(),
              "target",
              edge.target().id(),
              "properties",
              edge.properties()));
    } else if (value instanceof CypherPoint point) {
      write(Points.asMap(point));
    } else if (value instanceof GraphPath path) {
      write(fields("vertices", path.vertices(), "edges", path.edges()));
    } else if (value == null || value instanceof Number || value instanceof Boolean) {
      // Jackson writes NaN and the infinities as strings.
      json.writeObject(value);
    } else {
      json.writeString(value instanceof ElementId ? value.toString() : Literals.text(value));
    }
  }

  private static Map<Object, Object> fields(Object... namesAndValues) {
    Map<Object, Object> fields = new LinkedHashMap<>();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      fields.put(namesAndValues[i], namesAndValues[i + 1]);
    }
    return fields;
  }
}
