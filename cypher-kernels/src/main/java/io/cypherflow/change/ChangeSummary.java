package io.cypherflow.change;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cypherflow.embedding.ByteSource;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Kind;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What some tasks have changed. Its size depends on the labels and keys, not on the elements. */
public final class ChangeSummary {
  /** What is counted. */
  public enum Count {
    VERTICES_CREATED,
    VERTICES_DELETED,
    EDGES_CREATED,
    EDGES_DELETED,
    PROPERTIES_SET,
    LABELS_ADDED,
    LABELS_REMOVED,
    /** Those of a slot. */
    ROWS
  }

  /** What has happened to the elements with one EPGM label. */
  public static final class Touched {
    private final Set<String> keys = new HashSet<>();
    private boolean moved;

    /** Those that were set or removed. */
    public Set<String> keys() {
      return keys;
    }

    /**
     * Whether an element has got the label, or has lost it, perhaps by being created or deleted.
     */
    public boolean moved() {
      return moved;
    }

    void move() {
      moved = true;
    }
  }

  private final long[] counts = new long[Count.values().length];
  private final Map<String, Touched> vertices = new HashMap<>();
  private final Map<String, Touched> edges = new HashMap<>();

  @SuppressWarnings("EnumOrdinal")
  public long get(Count count) {
    return counts[count.ordinal()];
  }

  @SuppressWarnings("EnumOrdinal")
  void add(Count count, long more) {
    counts[count.ordinal()] += more;
  }

  /** Each label that an image has, or that its element had before. */
  public Map<String, Touched> labels(Kind kind) {
    return kind == Kind.VERTEX ? vertices : edges;
  }

  Touched touch(Kind kind, String label) {
    return labels(kind).computeIfAbsent(label, unused -> new Touched());
  }

  public boolean hasChanges() {
    return Arrays.stream(Count.values()).anyMatch(count -> count != Count.ROWS && get(count) > 0);
  }

  public byte[] toBytes() {
    ByteSink out = new ByteSink();
    Arrays.stream(counts).forEach(out::writeVarLong);
    for (Map<String, Touched> labels : List.of(vertices, edges)) {
      out.writeVarLong(labels.size());
      labels.forEach(
          (label, touched) -> {
            out.writeSized(label.getBytes(UTF_8))
                .writeByte(touched.moved ? 1 : 0)
                .writeVarLong(touched.keys.size());
            touched.keys.forEach(key -> out.writeSized(key.getBytes(UTF_8)));
          });
    }
    return out.toArray();
  }

  /** Adds what {@link #toBytes} has given of another. */
  public void add(byte[] other) {
    ByteSource in = new ByteSource(other, 0);
    Arrays.setAll(counts, i -> counts[i] + in.readVarLong());
    for (Kind kind : List.of(Kind.VERTEX, Kind.EDGE)) {
      for (int labels = in.readCount(); labels > 0; labels--) {
        Touched touched = touch(kind, in.readString());
        touched.moved |= in.readByte() != 0;
        for (int keys = in.readCount(); keys > 0; keys--) {
          touched.keys.add(in.readString());
        }
      }
    }
  }
}
