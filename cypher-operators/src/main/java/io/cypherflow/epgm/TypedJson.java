package io.cypherflow.epgm;

import static io.cypherflow.values.Type.DURATION;
import static io.cypherflow.values.Type.FLOAT;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.cypherflow.CypherBytes;
import io.cypherflow.values.Durations;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Literals;
import io.cypherflow.values.Points;
import io.cypherflow.values.Values;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetTime;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Any value without elements as JSON. What JSON has no type for is an object with its type as the
 * only key, as in {@code [1, {"Date": "2024-01-31"}]}. Users' sinks store this, so it must not
 * change.
 */
public final class TypedJson {
  private static final JsonFactory JSON = new JsonFactory();

  private TypedJson() {}

  public static String write(Object value) {
    StringWriter text = new StringWriter();
    try (JsonGenerator out = JSON.createGenerator(text)) {
      write(value, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static void write(@Nullable Object value, JsonGenerator out) throws IOException {
    if (value == null
        || value instanceof Long
        || value instanceof String
        || value instanceof Boolean) {
      out.writeObject(value);
    } else if (value instanceof List<?> items) {
      out.writeStartArray();
      for (Object item : items) {
        write(item, out);
      }
      out.writeEndArray();
    } else {
      out.writeStartObject();
      out.writeFieldName(Kind.of(value).title());
      write(value instanceof Map ? keysAndValues(Values.map(value)) : Literals.text(value), out);
      out.writeEndObject();
    }
  }

  private static List<@Nullable Object> keysAndValues(Map<String, @Nullable Object> map) {
    List<@Nullable Object> parts = new ArrayList<>();
    map.forEach((key, item) -> Collections.addAll(parts, key, item));
    return parts;
  }

  /** Null unless the text is a list or a typed object that {@link #write} could have given. */
  public static @Nullable Object read(String text) {
    try (JsonParser in = JSON.createParser(text)) {
      JsonToken first = in.nextToken();
      return first != null && first.isStructStart() ? read(in) : null;
    } catch (IOException | RuntimeException notOurs) {
      return null;
    }
  }

  private static @Nullable Object read(JsonParser in) throws IOException {
    if (in.hasToken(JsonToken.START_ARRAY)) {
      List<@Nullable Object> items = new ArrayList<>();
      while (in.nextToken() != JsonToken.END_ARRAY) {
        items.add(read(in));
      }
      return items;
    } else if (in.hasToken(JsonToken.START_OBJECT)) {
      String title = in.nextFieldName();
      in.nextToken();
      Object content = requireNonNull(read(in));
      in.nextToken();
      return typed(
          Arrays.stream(Kind.values())
              .filter(kind -> kind.title().equals(title))
              .findFirst()
              .orElseThrow(),
          content);
    }
    return switch (in.currentToken()) {
      case VALUE_NULL -> null;
      case VALUE_STRING -> in.getText();
      case VALUE_NUMBER_INT -> in.getLongValue();
      default -> in.getBooleanValue();
    };
  }

  private static Object typed(Kind kind, Object content) {
    if (kind == Kind.MAP) {
      Map<String, @Nullable Object> map = new LinkedHashMap<>();
      List<@Nullable Object> parts = Values.list(content);
      for (int i = 0; i < parts.size(); i += 2) {
        map.put((String) parts.get(i), parts.get(i + 1));
      }
      return map;
    }
    String text = (String) content;
    return switch (kind) {
      case FLOAT -> Double.valueOf(text);
      case BINARY -> new CypherBytes(HexFormat.of().parseHex(text));
      case POINT -> Points.parse(text);
      case DURATION -> Durations.parse(text);
      case DATE -> LocalDate.parse(text);
      case LOCAL_TIME -> LocalTime.parse(text);
      case TIME -> OffsetTime.parse(text);
      case LOCAL_DATE_TIME -> LocalDateTime.parse(text);
      case DATE_TIME -> ZonedDateTime.parse(text);
      default -> throw new IllegalArgumentException(kind.title());
    };
  }
}
