package io.cypherflow.embedding;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.cypherflow.CypherBytes;
import io.cypherflow.CypherDuration;
import io.cypherflow.CypherPoint;
import io.cypherflow.Edge;
import io.cypherflow.Element;
import io.cypherflow.ElementId;
import io.cypherflow.GraphPath;
import io.cypherflow.Vertex;
import io.cypherflow.functions.SchemaElements;
import io.cypherflow.temporal.Moment;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Limits;
import io.cypherflow.values.Values;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes a value as a byte for its kind, then its content. A path is its length, then its vertices
 * and edges in turn. These bytes only live inside a job, so the format has no version.
 */
@SuppressWarnings("EnumOrdinal")
public enum ValueCodec {
  /** Reduces each vertex and edge to its id. */
  REFERENCES,
  /** Keeps whatever data an element has. */
  WITH_DATA;

  private static final Kind[] KINDS = Kind.values();

  /** Added to the kind of an element that has data, and of a path that has such an element. */
  private static final int LOADED = 0x40;

  /** In place of a kind, for what {@link Decimals} lets pass from a source to a sink. */
  private static final int DECIMAL = LOADED - 1;

  public byte[] encode(@Nullable Object value) {
    ByteSink out = new ByteSink();
    write(value, out);
    return out.toArray();
  }

  public void write(@Nullable Object value, ByteSink out) {
    write(value, out, 0);
  }

  private void write(@Nullable Object value, ByteSink out, int depth) {
    if (depth > Limits.DEPTH) {
      throw Errors.argument("Lists and maps can nest at most " + Limits.DEPTH + " deep");
    } else if (value instanceof BigDecimal decimal) {
      writeString(decimal.toString(), out.writeByte(DECIMAL));
      return;
    }
    Kind kind = Kind.of(value);
    boolean loaded =
        (this == WITH_DATA || (value instanceof Element element && SchemaElements.isOne(element)))
            && hasData(value);
    out.writeByte(kind.ordinal() | (loaded ? LOADED : 0));
    if (value == null) {
      return;
    }
    switch (kind) {
      case INTEGER -> writeSigned((Long) value, out);
      case STRING -> writeString((String) value, out);
      case BOOLEAN -> out.writeByte((Boolean) value ? 1 : 0);
      case FLOAT -> out.writeLong(Double.doubleToLongBits((Double) value));
      case BYTES -> out.writeSized((byte[]) value);
      case BINARY -> out.writeSized(((CypherBytes) value).toArray());
      case POINT ->
          write(
              List.of((long) ((CypherPoint) value).srid(), ((CypherPoint) value).coordinates()),
              out);
      case VERTEX, EDGE -> writeElement((Element) value, loaded, out);
      case PATH -> writePath((GraphPath) value, loaded, out);
      case LIST -> {
        Limits.checkList(Values.list(value).size());
        out.writeVarLong(Values.list(value).size());
        for (Object item : Values.list(value)) {
          write(item, out, depth + 1);
        }
      }
      case MAP -> {
        out.writeVarLong(Values.map(value).size());
        for (Map.Entry<String, @Nullable Object> entry : Values.map(value).entrySet()) {
          writeString(entry.getKey(), out);
          write(entry.getValue(), out, depth + 1);
        }
      }
      default -> writeTemporal(value, out);
    }
  }

  private static boolean hasData(@Nullable Object value) {
    if (value instanceof GraphPath path) {
      return path.vertices().stream().anyMatch(ValueCodec::hasData)
          || path.edges().stream().anyMatch(ValueCodec::hasData);
    }
    return value instanceof Element element && !element.isReference();
  }

  private void writeElement(Element element, boolean loaded, ByteSink out) {
    out.writeId(element.id());
    if (loaded && element instanceof Edge edge) {
      write(Arrays.asList(edge.properties(), edge.type(), edge.source(), edge.target()), out);
    } else if (loaded) {
      write(List.of(element.properties(), ((Vertex) element).labels()), out);
    }
  }

  private void writePath(GraphPath path, boolean loaded, ByteSink out) {
    out.writeVarLong(path.edges().size());
    for (int i = 0; i <= 2 * path.edges().size(); i++) {
      Element element = i % 2 == 0 ? path.vertices().get(i / 2) : path.edges().get(i / 2);
      if (loaded) {
        write(element, out);
      } else {
        out.writeId(element.id());
      }
    }
  }

  private static void writeTemporal(Object value, ByteSink out) {
    if (value instanceof CypherDuration duration) {
      writeSigned(duration.months(), out);
      writeSigned(duration.days(), out);
      writeSigned(duration.time().toSeconds(), out);
      writeSigned(duration.time().toNanosPart(), out);
      return;
    }
    Moment moment = Moment.of((Temporal) value);
    if (moment.date() != null) {
      writeSigned(moment.date().toEpochDay(), out);
    }
    if (moment.time() != null) {
      out.writeVarLong(moment.time().toNanoOfDay());
    }
    if (moment.offset() != null) {
      writeSigned(moment.offset().getTotalSeconds(), out);
    }
    if (value instanceof ZonedDateTime time) {
      writeString(time.getZone().getId(), out);
    }
  }

  private static void writeSigned(long value, ByteSink out) {
    out.writeVarLong(value << 1 ^ value >> 63);
  }

  private static void writeString(String text, ByteSink out) {
    out.writeSized(text.getBytes(UTF_8));
  }

  public static @Nullable Object decode(byte[] bytes) {
    return read(new ByteSource(bytes, 0));
  }

  public static @Nullable Object read(ByteSource in) {
    int tag = in.readByte();
    if (tag == DECIMAL) {
      return new BigDecimal(in.readString());
    }
    boolean loaded = (tag & LOADED) != 0;
    return switch (KINDS[tag & ~LOADED]) {
      case NULL -> null;
      case INTEGER -> readSigned(in);
      case STRING -> in.readString();
      case BOOLEAN -> in.readByte() != 0;
      case FLOAT -> Double.longBitsToDouble(in.readLong());
      case BYTES -> in.readSized();
      case BINARY -> new CypherBytes(in.readSized());
      case VERTEX -> loaded ? readVertex(in) : new Vertex(in.readId());
      case EDGE -> loaded ? readEdge(in) : new Edge(in.readId());
      case PATH -> readPath(in, loaded);
      case LIST -> readList(in);
      case POINT -> readPoint(Values.list(read(in)));
      case MAP -> readMap(in);
      case DATE -> readDate(in);
      case LOCAL_TIME -> readTime(in);
      case TIME -> OffsetTime.of(readTime(in), readOffset(in));
      case LOCAL_DATE_TIME -> readDate(in).atTime(readTime(in));
      case DATE_TIME -> readDateTime(in);
      case DURATION ->
          new CypherDuration(
              readSigned(in), readSigned(in), Duration.ofSeconds(readSigned(in), readSigned(in)));
    };
  }

  @SuppressWarnings("unchecked")
  private static Vertex readVertex(ByteSource in) {
    ElementId id = in.readId();
    List<@Nullable Object> data = Values.list(read(in));
    return new Vertex(id, (List<String>) data.get(1), Values.map(data.get(0)));
  }

  private static Edge readEdge(ByteSource in) {
    ElementId id = in.readId();
    List<@Nullable Object> data = Values.list(read(in));
    return new Edge(
        id,
        (String) data.get(1),
        (Vertex) data.get(2),
        (Vertex) data.get(3),
        Values.map(data.get(0)));
  }

  private static CypherPoint readPoint(List<@Nullable Object> parts) {
    return new CypherPoint(
        ((Long) requireNonNull(parts.get(0))).intValue(),
        Values.list(parts.get(1)).stream().map(Double.class::cast).toList());
  }

  private static GraphPath readPath(ByteSource in, boolean loaded) {
    int length = in.readCount();
    List<Vertex> vertices = new ArrayList<>(length + 1);
    List<Edge> edges = new ArrayList<>(length);
    for (int i = 0; i <= length; i++) {
      if (i > 0) {
        edges.add(loaded ? (Edge) read(in) : new Edge(in.readId()));
      }
      vertices.add(loaded ? (Vertex) read(in) : new Vertex(in.readId()));
    }
    return new GraphPath(vertices, edges);
  }

  private static List<@Nullable Object> readList(ByteSource in) {
    int size = in.readCount();
    List<@Nullable Object> items = new ArrayList<>(size);
    for (int i = 0; i < size; i++) {
      items.add(read(in));
    }
    return items;
  }

  private static Map<String, @Nullable Object> readMap(ByteSource in) {
    Map<String, @Nullable Object> entries = new LinkedHashMap<>();
    for (int left = in.readCount(); left > 0; left--) {
      entries.put(in.readString(), read(in));
    }
    return entries;
  }

  private static ZonedDateTime readDateTime(ByteSource in) {
    LocalDateTime local = readDate(in).atTime(readTime(in));
    ZoneOffset offset = readOffset(in);
    return ZonedDateTime.ofLocal(local, ZoneId.of(in.readString()), offset);
  }

  private static LocalDate readDate(ByteSource in) {
    return LocalDate.ofEpochDay(readSigned(in));
  }

  private static LocalTime readTime(ByteSource in) {
    return LocalTime.ofNanoOfDay(in.readVarLong());
  }

  private static ZoneOffset readOffset(ByteSource in) {
    return ZoneOffset.ofTotalSeconds((int) readSigned(in));
  }

  private static long readSigned(ByteSource in) {
    long value = in.readVarLong();
    return value >>> 1 ^ -(value & 1);
  }
}
