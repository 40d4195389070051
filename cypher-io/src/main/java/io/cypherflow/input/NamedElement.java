package io.cypherflow.input;

import io.cypherflow.ElementId;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.scan.KeyedVertex;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Literals;
import io.cypherflow.values.Values;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An element whose vertices are named by keys. An edge's own id comes from its place. */
public abstract class NamedElement implements KeyedVertex, VertexKeys.KeyedEdge {
  protected final Kind kind;
  private final Origin origin;

  public NamedElement(Kind kind, Origin origin) {
    this.kind = kind;
    this.origin = origin;
  }

  /** No other element of its file has the same. */
  protected abstract long number();

  /** The ids of different spaces never meet. */
  protected String space(Id id) {
    return "";
  }

  @Override
  public final void writeId(Id which, byte[] row, int entry) {
    ElementId id =
        which == Id.OWN && kind == Kind.EDGE
            ? origin.id(number())
            : VertexKeys.id(space(which), key(which));
    Embeddings.writeEntry(row, entry, id.high(), id.low());
  }

  /** A value as a {@link #key}. */
  protected final String asKey(@Nullable Object value, Id id) {
    Object key = VertexKeys.normal(value);
    if (key == null || key.equals("")) {
      throw Errors.data(
          "The "
              + (id == Id.OWN ? "id" : id.name().toLowerCase(Locale.ROOT))
              + " on "
              + place()
              + " is missing");
    }
    return key.toString();
  }

  /** The EPGM label of a text, or of a list of them. */
  protected final String asLabel(@Nullable Object value) {
    String text =
        value == null
            ? ""
            : value instanceof List<?> labels
                ? labels.stream()
                    .filter(Objects::nonNull)
                    .map(Literals::text)
                    .collect(Collectors.joining(":"))
                : Literals.text(value);
    if (kind == Kind.EDGE) {
      return text.isEmpty() ? VertexKeys.DEFAULT_TYPE : text;
    }
    return text.indexOf(':') < 0 ? text : String.join(":", Values.labels(text));
  }

  @Override
  public final String describeKey() {
    return "The id `" + Errors.shorten(key(Id.OWN), 40) + "`";
  }

  @Override
  public String advice() {
    return "Make the ids differ.";
  }
}
