package io.cypherflow.packstream;

import io.cypherflow.values.Values;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Some fields under a tag, as a message is. */
public record Structure(int tag, List<@Nullable Object> fields) {
  /** A field that must be there, and of this class. */
  public <T> T field(int index, Class<T> type) {
    if (index >= fields.size() || !type.isInstance(fields.get(index))) {
      throw new MalformedMessage(
          String.format(
              "Field %d of the structure 0x%02X must be a %s",
              index + 1, tag, type.getSimpleName()));
    }
    return type.cast(fields.get(index));
  }

  public Map<String, @Nullable Object> map(int index) {
    return Values.map(field(index, Map.class));
  }
}
