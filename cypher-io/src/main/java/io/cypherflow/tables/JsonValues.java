package io.cypherflow.tables;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import io.cypherflow.files.TextFiles;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Decimals;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** Reads JSON as Cypher's values. */
public final class JsonValues {
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(Limits.NESTING)
                  // Only a parser with a limit counts its tokens.
                  .maxTokenCount(Long.MAX_VALUE)
                  .build())
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(com.fasterxml.jackson.core.json.JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .disable(JsonFactory.Feature.CHARSET_DETECTION)
          .build();

  /** Of one value. The items of a file's array are values of their own. */
  private static final int MAX_TOKENS = 1_000_000;

  private JsonValues() {}

  /**
   * Reads a file's values one at a time: the items of its array, or else all that follow each
   * other.
   *
   * @param consumer takes each value with the line that it starts on
   */
  public static void forEachItem(
      InputStream in, String name, ObjIntConsumer<@Nullable Object> consumer) throws IOException {
    try (JsonParser parser = JSON.createParser(TextFiles.reader(in))) {
      try {
        for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
          JsonStreamContext around = parser.getParsingContext();
          if (token != JsonToken.END_ARRAY
              && !(token == JsonToken.START_ARRAY && around.getNestingDepth() == 1)) {
            int line = parser.currentTokenLocation().getLineNr();
            Object item = read(parser, token);
            String problem =
                TextFiles.firstFault(String.valueOf(item)) >= 0
                    ? "the text is not UTF-8"
                    : problemIn(item);
            if (problem != null) {
              throw new JsonParseException(parser, problem);
            }
            consumer.accept(item, line);
          }
        }
      } catch (JsonProcessingException e) {
        throw Errors.data(
            name + ", line " + parser.currentLocation().getLineNr() + ": " + reason(e));
      }
    }
  }

  private static String reason(IOException failure) {
    String reason =
        failure instanceof JsonProcessingException json
            ? json.getOriginalMessage()
            : failure.toString();
    return reason.replaceFirst("(?s)( \\(start marker|, from `).*", "");
  }

  /**
   * One value. An integer beyond 64 bits stays a {@code BigInteger}, for {@link #problemIn} to
   * find.
   *
   * @throws IllegalArgumentException with the reason, if the bytes are anything else
   */
  public static @Nullable Object read(byte[] bytes, int from, int to) {
    try (JsonParser parser = JSON.createParser(bytes, from, to - from)) {
      Object value = read(parser, parser.nextToken());
      if (parser.nextToken() != null) {
        throw new IllegalArgumentException("more follows its first value");
      }
      return value;
    } catch (IOException e) {
      throw new IllegalArgumentException(reason(e), e);
    }
  }

  /** A list of numbers, strings or truth values as JSON. */
  public static String text(List<?> items) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = JSON.createGenerator(text)) {
      json.disable(
          com.fasterxml.jackson.core.json.JsonWriteFeature.WRITE_NAN_AS_STRINGS.mappedFeature());
      json.writeStartArray();
      for (Object item : items) {
        json.writeObject(item);
      }
      json.writeEndArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  /** The list that a text spells, or null if it spells none. */
  public static @Nullable Object list(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    try {
      Object value = text.startsWith("[") ? read(bytes, 0, bytes.length) : null;
      return problemIn(value) == null && !Decimals.areIn(value) ? value : null;
    } catch (IllegalArgumentException noJson) {
      return null;
    }
  }

  private static @Nullable Object read(JsonParser parser, @Nullable JsonToken token)
      throws IOException {
    return read(parser, token, parser.currentTokenCount() + MAX_TOKENS);
  }

  private static @Nullable Object read(JsonParser parser, @Nullable JsonToken token, long lastToken)
      throws IOException {
    Cancellation.check();
    if (parser.currentTokenCount() > lastToken) {
      throw new JsonParseException(
          parser, "a value has more than " + Limits.text(MAX_TOKENS) + " tokens");
    } else if (token == JsonToken.START_OBJECT) {
      Map<String, @Nullable Object> map = new LinkedHashMap<>();
      for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
        map.put(key, read(parser, parser.nextToken(), lastToken));
      }
      return map;
    } else if (token == JsonToken.START_ARRAY) {
      List<@Nullable Object> list = new ArrayList<>();
      for (JsonToken item = parser.nextToken();
          item != JsonToken.END_ARRAY;
          item = parser.nextToken()) {
        list.add(read(parser, item, lastToken));
      }
      return list;
    } else if (token == JsonToken.VALUE_NUMBER_INT) {
      return parser.getNumberType() == JsonParser.NumberType.BIG_INTEGER
          ? parser.getBigIntegerValue()
          : (Object) parser.getLongValue();
    } else if (token == JsonToken.VALUE_NUMBER_FLOAT) {
      return parser.isNaN()
              || parser.getTextLength() <= Decimals.SAFE_DIGITS
              || Decimals.fitsFloat(parser.getDecimalValue())
          ? (Object) Double.valueOf(parser.getText())
          : parser.getDecimalValue();
    }
    return token == null || token == JsonToken.VALUE_NULL
        ? null
        : token.isBoolean() ? parser.getBooleanValue() : (Object) parser.getText();
  }

  /** Why a value is none of Cypher's, or null if it is one. */
  static @Nullable String problemIn(@Nullable Object value) {
    if (value instanceof BigInteger) {
      return value + " is too large for an integer of 64 bits";
    }
    Collection<?> parts =
        value instanceof Map<?, ?> map
            ? map.values()
            : value instanceof List<?> list ? list : List.of();
    for (Object part : parts) {
      String problem = problemIn(part);
      if (problem != null) {
        return problem;
      }
    }
    return null;
  }
}
