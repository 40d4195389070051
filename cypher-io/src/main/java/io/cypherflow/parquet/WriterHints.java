package io.cypherflow.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.cypherflow.tables.JsonValues;
import io.cypherflow.values.Values;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.temporal.ChronoUnit;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.arrow.flatbuf.Duration;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Type;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ParquetMetadata;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/**
 * What pandas and Arrow say in a footer's metadata, and the Parquet schema does not.
 *
 * <p>Parquet has no type for a duration, so they write plain integers. And pandas does not write an
 * index such as 101, 102, 103 at all, only its start and its step.
 *
 * @param durations for each column that has any, what makes them of its integers
 * @param ranges the start and the step of each such index, by its name
 */
record WriterHints(
    Map<String, UnaryOperator<@Nullable Object>> durations, Map<String, Range> ranges) {
  private static final List<ChronoUnit> UNITS =
      List.of(ChronoUnit.SECONDS, ChronoUnit.MILLIS, ChronoUnit.MICROS, ChronoUnit.NANOS);

  record Range(long start, long step) {}

  static WriterHints of(ParquetMetadata footer) {
    WriterHints hints = new WriterHints(new HashMap<>(), new LinkedHashMap<>());
    Map<String, String> metadata = footer.getFileMetaData().getKeyValueMetaData();
    if (metadata.containsKey("ARROW:schema")) {
      hints.readArrow(Base64.getDecoder().decode(metadata.get("ARROW:schema")));
    }
    if (metadata.containsKey("pandas")) {
      hints.readPandas(requireNonNull(metadata.get("pandas")).getBytes(UTF_8), footer);
    }
    return hints;
  }

  private void readArrow(byte[] message) {
    ByteBuffer bytes = ByteBuffer.wrap(message).order(ByteOrder.LITTLE_ENDIAN);
    // A message starts with its length, which newer writers put behind a marker.
    bytes.position(bytes.getInt(0) == -1 ? 2 * Integer.BYTES : Integer.BYTES);
    Schema schema = (Schema) Message.getRootAsMessage(bytes).header(new Schema());
    for (int i = 0; i < schema.fieldsLength(); i++) {
      Field field = schema.fields(i);
      durations.computeIfAbsent(field.name(), name -> conversion(field));
    }
  }

  /** Null if the field has no duration in it. */
  private static @Nullable UnaryOperator<@Nullable Object> conversion(Field field) {
    if (field.typeType() == Type.Duration) {
      return durationOf(UNITS.get(((Duration) field.type(new Duration())).unit()));
    }
    Field parent = field.typeType() == Type.Map ? field.children(0) : field;
    Map<String, UnaryOperator<@Nullable Object>> parts = new HashMap<>();
    for (int i = 0; i < parent.childrenLength(); i++) {
      Field child = parent.children(i);
      parts.computeIfAbsent(
          field.typeType() == Type.Struct_ ? child.name() : "", name -> conversion(child));
    }
    UnaryOperator<@Nullable Object> others = parts.getOrDefault("", UnaryOperator.identity());
    return parts.isEmpty()
        ? null
        : value -> {
          if (value instanceof Map) {
            Map<String, @Nullable Object> map = new LinkedHashMap<>(Values.map(value));
            map.replaceAll((key, item) -> parts.getOrDefault(key, others).apply(item));
            return map;
          }
          return value instanceof List ? Values.list(value).stream().map(others).toList() : value;
        };
  }

  private static UnaryOperator<@Nullable Object> durationOf(ChronoUnit unit) {
    return value ->
        value instanceof Long count ? Values.from(java.time.Duration.of(count, unit)) : value;
  }

  private void readPandas(byte[] json, ParquetMetadata footer) {
    Map<String, @Nullable Object> pandas = Values.map(JsonValues.read(json, 0, json.length));
    MessageType schema = footer.getFileMetaData().getSchema();
    long rows = footer.getBlocks().stream().mapToLong(BlockMetaData::getRowCount).sum();
    for (Object entry : Values.list(pandas.getOrDefault("index_columns", List.of()))) {
      // A tool that has split or filtered the table may have kept a range that no longer fits.
      if (entry instanceof Map<?, ?> index
          && index.get("name") instanceof String name
          && index.get("start") instanceof Long start
          && index.get("stop") instanceof Long stop
          && index.get("step") instanceof Long step
          && step != 0
          && -Math.floorDiv(start - stop, step) == rows
          && !schema.containsField(name)) {
        ranges.put(name, new Range(start, step));
      }
    }
    for (Object entry : Values.list(pandas.getOrDefault("columns", List.of()))) {
      // Without Arrow's schema the writer is fastparquet, which calls a duration a time of day.
      if (entry instanceof Map<?, ?> column
          && String.valueOf(column.get("numpy_type")).startsWith("timedelta")
          && column.get("name") instanceof String name
          && schema.containsField(name)
          && schema.getType(name).getLogicalTypeAnnotation()
              instanceof LogicalTypeAnnotation.TimeLogicalTypeAnnotation time) {
        durations.putIfAbsent(name, durationOf(LeafValues.unit(time.getUnit())));
      }
    }
  }

  /** Whether the column's values are not those that the Parquet schema describes. */
  boolean changes(String column) {
    return durations.containsKey(column) || ranges.containsKey(column);
  }
}
