package io.cypherflow.functions;

import io.cypherflow.values.Errors;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Checks the map of settings that a function or procedure takes. */
public final class Settings {
  private Settings() {}

  /** Gives the map, unless it has a key that would be ignored. */
  public static Map<String, @Nullable Object> only(
      String owner, Map<String, @Nullable Object> given, List<?> known) {
    for (String key : given.keySet()) {
      if (!known.contains(key)) {
        throw Errors.argument(
            owner
                + " has no setting `"
                + key
                + "` here. "
                + (known.isEmpty()
                    ? "It takes none."
                    : "It takes "
                        + known.stream().map(String::valueOf).collect(Collectors.joining(", "))
                        + "."));
      }
    }
    return given;
  }
}
