package io.cypherflow.engine;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategies;
import io.cypherflow.CypherPoint;
import io.cypherflow.Edge;
import io.cypherflow.ElementId;
import io.cypherflow.GraphPath;
import io.cypherflow.Vertex;
import io.cypherflow.values.Literals;
import io.cypherflow.values.Points;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The text formats of a table's rows. */
public final class RowFormats {
  private static final JsonFactory JSON = new JsonFactory().setRootValueSeparator("");

  private RowFormats() {}

  /**
   * RFC 4180. Null is an empty field, and the empty string is {@code ""}.
   *
   * @param guardsFormulas whether a string that a spreadsheet would run gets a leading apostrophe
   */
  public static RowReceiver.RowFormat csv(boolean guardsFormulas) {
    return csv(',', guardsFormulas);
  }

  public static RowReceiver.RowFormat csv(char delimiter, boolean guardsFormulas) {
    return text -> {
      de.siegmar.fastcsv.writer.CsvWriter csv =
          de.siegmar.fastcsv.writer.CsvWriter.builder()
              .bufferSize(0)
              .fieldSeparator(delimiter)
              .lineDelimiter(LineDelimiter.LF)
              .quoteStrategy(QuoteStrategies.EMPTY)
              .build(text);
      return values -> {
        @Nullable String[] fields = new String[values.size()];
        Arrays.setAll(fields, i -> field(values.get(i), guardsFormulas));
        csv.writeRecord(fields);
      };
    };
  }

  private static @Nullable String field(@Nullable Object value, boolean guards) {
    if (value instanceof String string) {
      return guards && isFormula(string) ? "'" + string : string;
    }
    return value == null ? null : Literals.of(value);
  }

  private static boolean isFormula(String text) {
    String start = text.stripLeading();
    return !start.isEmpty()
        && ("=+-@".indexOf(start.charAt(0)) >= 0 || "\t\r".indexOf(text.charAt(0)) >= 0);
  }

  /** One row's text. */
  public static String line(RowReceiver.RowFormat format, List<?> values) {
    StringWriter text = new StringWriter();
    format.open(text).accept(new ArrayList<>(values));
    return text.toString();
  }

  /** An object on each line, with a field for each column. */
  static RowReceiver.RowFormat jsonLines(List<String> columns) {
    return text -> {
      JsonGenerator json = jsonTo(text);
      return values -> {
        try {
          json.writeStartObject();
          for (int i = 0; i < values.size(); i++) {
            json.writeFieldName(columns.get(i));
            writeJson(values.get(i), json);
          }
          json.writeEndObject();
          json.writeRaw('\n');
          json.flush();
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      };
    };
  }

  public static JsonGenerator jsonTo(Writer text) {
    try {
      return JSON.createGenerator(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes any value, or maps and lists of them. */
  public static void writeJson(@Nullable Object value, JsonGenerator json) throws IOException {
    if (value instanceof List<?> items) {
      json.writeStartArray();
      for (Object item : items) {
        writeJson(item, json);
      }
      json.writeEndArray();
    } else if (value instanceof Map<?, ?> entries) {
      json.writeStartObject();
      for (Map.Entry<?, ?> entry : entries.entrySet()) {
        json.writeFieldName(entry.getKey().toString());
        writeJson(entry.getValue(), json);
      }
      json.writeEndObject();
    } else if (value instanceof Vertex vertex) {
      writeJson(
          fields("id", vertex.id(), "labels", vertex.labels(), "properties", vertex.properties()),
          json);
    } else if (value instanceof Edge edge) {
      writeJson(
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
              edge.properties()),
          json);
    } else if (value instanceof CypherPoint point) {
      writeJson(Points.asMap(point), json);
    } else if (value instanceof GraphPath path) {
      writeJson(fields("vertices", path.vertices(), "edges", path.edges()), json);
    } else if (value == null || value instanceof Number || value instanceof Boolean) {
      // Jackson writes NaN and the infinities as strings.
      json.writeObject(value);
    } else {
      json.writeString(value instanceof ElementId ? value.toString() : Literals.text(value));
    }
  }

  /** An object whose fields keep this order. */
  public static Map<Object, Object> fields(Object... namesAndValues) {
    Map<Object, Object> fields = new LinkedHashMap<>();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      fields.put(namesAndValues[i], namesAndValues[i + 1]);
    }
    return fields;
  }
}
