package io.cypherflow.scan;

import io.cypherflow.ElementId;
import io.cypherflow.embedding.Embeddings;
import java.util.Collection;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The element that a source is at. A source decodes only what is asked for. */
public interface ElementCursor {
  /** One of an element's ids. A vertex has only its own. */
  enum Id {
    OWN,
    SOURCE,
    TARGET
  }

  /** Writes an id entry into a row. */
  void writeId(Id id, byte[] row, int entry);

  /** The EPGM label string. */
  String label();

  /** A Cypher value, or one with decimals that would lose digits as such. */
  @Nullable Object property(String key);

  /** Whether {@link #property} finds a key however it is capitalised. */
  default boolean ignoresKeyCase() {
    return false;
  }

  /** Whether the source keeps this edge apart, since it lacks an end. */
  default boolean isDangling() {
    return false;
  }

  /** Where it is, for a message, as in "line 3 of people.csv". */
  default String place() {
    return "the element " + id(Id.OWN);
  }

  /** All properties, by key. */
  Map<String, Object> properties();

  /** Its properties with these keys, for a source that knows which it may have. */
  default Map<String, Object> propertiesAmong(Collection<String> keys) {
    Map<String, Object> properties = new TreeMap<>();
    keys.forEach(key -> properties.computeIfAbsent(key, this::property));
    return properties;
  }

  /**
   * In a query on each graph of a collection, the graph that this is the {@link
   * io.cypherflow.functions.Copies copy} for.
   */
  default ElementId graphOfCopy() {
    throw new IllegalStateException("The source has no copies");
  }

  default ElementId id(Id id) {
    byte[] entry = new byte[Embeddings.ID_ENTRY];
    writeId(id, entry, 0);
    return Embeddings.readId(entry, 1);
  }
}
