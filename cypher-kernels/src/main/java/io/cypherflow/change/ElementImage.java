package io.cypherflow.change;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.cypherflow.Edge;
import io.cypherflow.Element;
import io.cypherflow.ElementId;
import io.cypherflow.Vertex;
import io.cypherflow.embedding.ByteSource;
import io.cypherflow.embedding.ValueCodec;
import io.cypherflow.query.Field;
import io.cypherflow.scan.KeySpelling;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Values;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * All that an element is after a step has created or changed it. Images are laid over the graph, so
 * no source is ever written to. A deleted element leaves one with its label, its ends and only
 * {@link Field.Deleted#KEY}.
 *
 * <pre>flags, id, [source, target], label, graph ids, properties, originals</pre>
 */
public final class ElementImage {
  private static final int EDGE = 1;
  private static final int DELETED = 2;
  private static final int IGNORES_KEY_CASE = 4;

  private final ElementId id;
  private final List<ElementId> ends;
  private final byte[] graphs;
  private final boolean ignoresKeyCase;
  private String label;
  private boolean deleted;
  private final Map<String, Object> properties = new TreeMap<>();

  /**
   * The bytes of each value that its source has a type of its own for. They stay when it is set, so
   * that the new value can take that type.
   */
  private final Map<String, byte[]> originals = new TreeMap<>();

  /** Where the two maps are, until one is asked for. Most scans pass over most images. */
  private @Nullable ByteSource unread;

  /**
   * Makes one without properties.
   *
   * @param ends an edge's source and target; none for a vertex
   * @param graphs twelve bytes for each graph that it is in
   */
  public ElementImage(
      ElementId id, List<ElementId> ends, String label, byte[] graphs, boolean ignoresKeyCase) {
    this.id = id;
    this.ends = ends;
    this.label = label;
    this.graphs = graphs;
    this.ignoresKeyCase = ignoresKeyCase;
  }

  public static ElementImage read(byte[] bytes) {
    return read(new ByteSource(bytes, 0));
  }

  static ElementImage read(ByteSource in) {
    int flags = in.readByte();
    ElementImage image =
        new ElementImage(
            in.readId(),
            (flags & EDGE) == 0 ? List.of() : List.of(in.readId(), in.readId()),
            in.readString(),
            in.readSized(),
            (flags & IGNORES_KEY_CASE) != 0);
    image.deleted = (flags & DELETED) != 0;
    image.unread = in;
    return image;
  }

  private void readRest() {
    ByteSource in = unread;
    if (in != null) {
      unread = null;
      for (int left = in.readCount(); left > 0; left--) {
        properties.put(in.readString(), requireNonNull(ValueCodec.read(in)));
      }
      for (int left = in.readCount(); left > 0; left--) {
        originals.put(in.readString(), in.readSized());
      }
    }
  }

  public byte[] toBytes() {
    return write(new ByteSink()).toArray();
  }

  ByteSink write(ByteSink out) {
    out.writeByte(
            (ends.isEmpty() ? 0 : EDGE)
                | (deleted ? DELETED : 0)
                | (ignoresKeyCase ? IGNORES_KEY_CASE : 0))
        .writeId(id);
    ends.forEach(out::writeId);
    out.writeSized(label.getBytes(UTF_8)).writeSized(graphs).writeVarLong(properties().size());
    properties.forEach(
        (key, value) -> ValueCodec.REFERENCES.write(value, out.writeSized(key.getBytes(UTF_8))));
    out.writeVarLong(originals.size());
    originals.forEach((key, bytes) -> out.writeSized(key.getBytes(UTF_8)).writeSized(bytes));
    return out;
  }

  public Kind kind() {
    return ends.isEmpty() ? Kind.VERTEX : Kind.EDGE;
  }

  public ElementId id() {
    return id;
  }

  public List<ElementId> ends() {
    return ends;
  }

  /** The EPGM label string. */
  public String label() {
    return label;
  }

  public byte[] graphs() {
    return graphs;
  }

  public boolean ignoresKeyCase() {
    return ignoresKeyCase;
  }

  public boolean isDeleted() {
    return deleted;
  }

  public Map<String, Object> properties() {
    readRest();
    return properties;
  }

  public Map<String, byte[]> originals() {
    readRest();
    return originals;
  }

  public @Nullable Object property(String key) {
    return properties().get(spelled(key));
  }

  /** The key under which it has a property, or under which its graph would give it one. */
  String spelled(String key, KeySpelling graph) {
    String own = spelled(key);
    return !ignoresKeyCase || properties().containsKey(own) ? own : graph.of(key);
  }

  private String spelled(String key) {
    return !ignoresKeyCase || properties().containsKey(key)
        ? key
        : properties.keySet().stream().filter(key::equalsIgnoreCase).findFirst().orElse(key);
  }

  /** Null removes the property. */
  void set(String key, @Nullable Object value) {
    if (value == null) {
      originals().remove(key);
    }
    properties().compute(key, (same, old) -> value);
  }

  void setLabels(List<String> labels) {
    label = String.join(":", labels);
  }

  public void delete() {
    deleted = true;
    originals().clear();
    properties.clear();
    properties.put(Field.Deleted.KEY, true);
  }

  public Element toElement() {
    return toElement((key, value) -> value);
  }

  /** What an expression sees of it now, once its properties have been read like this. */
  Element toElement(BiFunction<String, Object, @Nullable Object> reading) {
    Map<String, Object> copy =
        ignoresKeyCase ? new TreeMap<>(String.CASE_INSENSITIVE_ORDER) : new TreeMap<>();
    properties().forEach((key, value) -> copy.put(key, requireNonNull(reading.apply(key, value))));
    return ends.isEmpty()
        ? new Vertex(id, Values.labels(label), copy)
        : new Edge(id, label, new Vertex(ends.get(0)), new Vertex(ends.get(1)), copy);
  }
}
