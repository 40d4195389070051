package io.cypherflow.syntax;

import io.cypherflow.values.TypePattern;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a procedure takes and yields, as in {@code my.split(text :: STRING, at = ',' :: STRING) ::
 * (part :: STRING)}.
 */
public record Signature(String text, String name, List<Port> inputs, List<Port> outputs) {
  /** One input or output. An input with a default may be left out. */
  public record Port(String name, TypePattern type, @Nullable Syntax otherwise) {}
}
