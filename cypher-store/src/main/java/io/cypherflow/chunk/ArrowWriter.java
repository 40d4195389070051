package io.cypherflow.chunk;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.flatbuffers.FlatBufferBuilder;
import io.cypherflow.embedding.Embeddings;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.arrow.flatbuf.Block;
import org.apache.arrow.flatbuf.Buffer;
import org.apache.arrow.flatbuf.Date;
import org.apache.arrow.flatbuf.DateUnit;
import org.apache.arrow.flatbuf.Endianness;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.FieldNode;
import org.apache.arrow.flatbuf.FixedSizeBinary;
import org.apache.arrow.flatbuf.FloatingPoint;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.Int;
import org.apache.arrow.flatbuf.KeyValue;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.MetadataVersion;
import org.apache.arrow.flatbuf.Precision;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Time;
import org.apache.arrow.flatbuf.TimeUnit;
import org.apache.arrow.flatbuf.Timestamp;
import org.apache.arrow.flatbuf.Type;

/**
 * Writes columns as an Arrow IPC file with one record batch. The footer has the checksums of the
 * batch's metadata and of each column, so a reader checks only what it reads.
 */
final class ArrowWriter {
  static final byte[] MAGIC = "ARROW1".getBytes(UTF_8);

  /** A marker and a length come before each message. */
  static final int MESSAGE_PREFIX = 2 * Integer.BYTES;

  private static final int ALIGNMENT = 8;

  private final List<ArrowColumn> columns;
  private final List<ArrowColumn> flattened = new ArrayList<>();
  private final List<ByteBuffer> body = new ArrayList<>();
  private final OutputStream out;
  private long written;

  ArrowWriter(List<ArrowColumn> columns, OutputStream out) {
    this.columns = columns;
    this.out = out;
    columns.forEach(this::flatten);
  }

  private void flatten(ArrowColumn column) {
    flattened.add(column);
    body.addAll(column.buffers());
    column.children().forEach(this::flatten);
  }

  long size() {
    return written;
  }

  /** Gives the footer's checksum. */
  int write() throws IOException {
    writePadded(ByteBuffer.wrap(MAGIC));
    FlatBufferBuilder schema = new FlatBufferBuilder();
    writePadded(message(schema, MessageHeader.Schema, schema(schema), 0));
    long bodyLength = body.stream().mapToLong(buffer -> padded(buffer.limit())).sum();
    FlatBufferBuilder builder = new FlatBufferBuilder();
    ByteBuffer batch =
        message(builder, MessageHeader.RecordBatch, batch(builder, bodyLength), bodyLength);
    ByteBuffer footer = footer(written, batch, bodyLength);
    writePadded(batch);
    for (ByteBuffer buffer : body) {
      writePadded(buffer);
    }
    put(allocate(MESSAGE_PREFIX).putInt(0, -1));
    put(footer);
    put(allocate(Integer.BYTES).putInt(0, footer.limit()));
    put(ByteBuffer.wrap(MAGIC));
    return ArrowColumn.checksum(List.of(footer));
  }

  private static ByteBuffer message(
      FlatBufferBuilder builder, byte kind, int header, long bodyLength) {
    builder.finish(Message.createMessage(builder, MetadataVersion.V5, kind, header, bodyLength, 0));
    byte[] bytes = builder.sizedByteArray();
    int length = padded(bytes.length);
    return allocate(MESSAGE_PREFIX + length).putInt(-1).putInt(length).put(bytes).rewind();
  }

  /** A flat buffer's vectors are built backwards. */
  private int batch(FlatBufferBuilder builder, long bodyLength) {
    RecordBatch.startNodesVector(builder, flattened.size());
    for (int i = flattened.size() - 1; i >= 0; i--) {
      FieldNode.createFieldNode(builder, flattened.get(i).length(), flattened.get(i).nulls());
    }
    int nodes = builder.endVector();
    RecordBatch.startBuffersVector(builder, body.size());
    long offset = bodyLength;
    for (int i = body.size() - 1; i >= 0; i--) {
      offset -= padded(body.get(i).limit());
      Buffer.createBuffer(builder, offset, body.get(i).limit());
    }
    return RecordBatch.createRecordBatch(
        builder, columns.get(0).length(), nodes, builder.endVector(), 0, 0);
  }

  private ByteBuffer footer(long batchStart, ByteBuffer batch, long bodyLength) {
    FlatBufferBuilder builder = new FlatBufferBuilder();
    int schema = schema(builder);
    int metadata = metadata(builder, Map.of(), List.of(batch));
    Footer.startDictionariesVector(builder, 0);
    int dictionaries = builder.endVector();
    Footer.startRecordBatchesVector(builder, 1);
    Block.createBlock(builder, batchStart, batch.limit(), bodyLength);
    builder.finish(
        Footer.createFooter(
            builder, MetadataVersion.V5, schema, dictionaries, builder.endVector(), metadata));
    return ByteBuffer.wrap(builder.sizedByteArray());
  }

  private int schema(FlatBufferBuilder builder) {
    return Schema.createSchema(builder, Endianness.Little, fields(builder, columns), 0, 0);
  }

  private static int fields(FlatBufferBuilder builder, List<ArrowColumn> columns) {
    return builder.createVectorOfTables(
        columns.stream().mapToInt(column -> field(builder, column)).toArray());
  }

  private static int field(FlatBufferBuilder builder, ArrowColumn column) {
    byte type = typeOf(column);
    return Field.createField(
        builder,
        builder.createString(column.name()),
        true,
        type,
        parameters(builder, type, column.content()),
        0,
        fields(builder, column.children()),
        metadata(builder, column.metadata(), column.buffers()));
  }

  private static byte typeOf(ArrowColumn column) {
    return switch (column.shape()) {
      case IDS -> Type.FixedSizeBinary;
      case LIST -> Type.List;
      case STRUCT -> Type.Struct_;
      case VALUES ->
          switch (column.content()) {
            case BOOLEAN -> Type.Bool;
            case SHORT, INT, LONG -> Type.Int;
            case FLOAT, DOUBLE -> Type.FloatingPoint;
            case DATE -> Type.Date;
            case TIME -> Type.Time;
            case DATETIME -> Type.Timestamp;
            case STRING, JSON -> Type.Utf8;
            case GRADOOP -> Type.Binary;
          };
    };
  }

  private static int parameters(FlatBufferBuilder builder, byte type, StoredType content) {
    return switch (type) {
      case Type.FixedSizeBinary ->
          FixedSizeBinary.createFixedSizeBinary(builder, Embeddings.ID_BYTES);
      case Type.Int -> Int.createInt(builder, Byte.SIZE * content.width, true);
      case Type.FloatingPoint ->
          FloatingPoint.createFloatingPoint(
              builder, content == StoredType.FLOAT ? Precision.SINGLE : Precision.DOUBLE);
      case Type.Date -> Date.createDate(builder, DateUnit.DAY);
      case Type.Time -> Time.createTime(builder, TimeUnit.NANOSECOND, Long.SIZE);
      case Type.Timestamp -> Timestamp.createTimestamp(builder, TimeUnit.MICROSECOND, 0);
      default -> {
        builder.startTable(0);
        yield builder.endTable();
      }
    };
  }

  private static int metadata(
      FlatBufferBuilder builder, Map<String, String> entries, List<ByteBuffer> checked) {
    Map<String, String> all = new TreeMap<>(entries);
    all.put(ArrowColumn.CHECKSUM, HexFormat.of().toHexDigits(ArrowColumn.checksum(checked)));
    return builder.createVectorOfTables(
        all.entrySet().stream()
            .mapToInt(
                it ->
                    KeyValue.createKeyValue(
                        builder,
                        builder.createString(it.getKey()),
                        builder.createString(it.getValue())))
            .toArray());
  }

  private void writePadded(ByteBuffer bytes) throws IOException {
    put(bytes);
    put(allocate(padded(bytes.limit()) - bytes.limit()));
  }

  private void put(ByteBuffer bytes) throws IOException {
    @SuppressWarnings("ByteBufferBackingArray") // All are on the heap, and the offset is given.
    byte[] array = bytes.array();
    out.write(array, bytes.arrayOffset(), bytes.limit());
    written += bytes.limit();
  }

  private static int padded(int length) {
    return (length + ALIGNMENT - 1) & -ALIGNMENT;
  }

  private static ByteBuffer allocate(int size) {
    return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
  }
}
