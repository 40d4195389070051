package io.cypherflow.results;

import com.fasterxml.jackson.core.JsonGenerator;
import io.cypherflow.CypherException;
import io.cypherflow.engine.RowFormats;
import io.cypherflow.writing.Change;
import java.io.IOException;
import java.io.StringWriter;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import org.apache.commons.text.CaseUtils;
import org.jspecify.annotations.Nullable;

/** One line of JSON for each statement. */
public final class JsonWriter implements ResultWriter {
  private final JsonGenerator json;

  public JsonWriter(Writer out) throws IOException {
    json = RowFormats.jsonTo(out);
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
  }

  @Override
  public void outcome(List<String> warnings, @Nullable Map<Change, Long> changes)
      throws IOException {
    if (!warnings.isEmpty()) {
      json.writeFieldName("warnings");
      write(warnings);
    }
    if (changes != null) {
      json.writeObjectFieldStart("changes");
      for (Map.Entry<Change, Long> count : changes.entrySet()) {
        json.writeNumberField(
            CaseUtils.toCamelCase(count.getKey().name(), false, '_'), count.getValue());
      }
      json.writeEndObject();
    }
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
    // A statement that writes can still fail after its rows.
    if (json.getOutputContext().inObject()) {
      outcome(List.of(), null);
    }
    write(
        Map.of(
            "error",
            RowFormats.fields(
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
    RowFormats.writeJson(value, json);
  }
}
