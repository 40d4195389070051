package io.cypherflow.statistics;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A JSON value that knows its name, for messages. */
public record JsonNode(String name, @Nullable Object value) {
  public static JsonNode read(InputStream in) throws IOException {
    return new JsonNode("the file", JSON.std.anyFrom(in));
  }

  public JsonNode get(String field) {
    return new JsonNode("`" + field + "`", as(Map.class, "an object").get(field));
  }

  public String text() {
    return as(String.class, "a string");
  }

  public boolean truth() {
    return as(Boolean.class, "true or false");
  }

  public double number() {
    return as(Number.class, "a number").doubleValue();
  }

  public long count() {
    long count = as(Number.class, "a number").longValue();
    if (count < 0) {
      throw new IllegalArgumentException(name + " is negative");
    }
    return count;
  }

  public <T> List<T> list(Function<JsonNode, T> reader) {
    List<?> items = as(List.class, "a list");
    return items.stream()
        .map(item -> reader.apply(new JsonNode("an item of " + name, item)))
        .toList();
  }

  public <T> Map<String, T> map(Function<JsonNode, T> reader) {
    Map<?, ?> fields = as(Map.class, "an object");
    Map<String, T> result = new LinkedHashMap<>();
    fields.keySet().forEach(key -> result.put((String) key, reader.apply(get((String) key))));
    return result;
  }

  private <T> T as(Class<T> type, String wanted) {
    if (!type.isInstance(value)) {
      throw new IllegalArgumentException(name + " is missing or is not " + wanted);
    }
    return type.cast(value);
  }
}
