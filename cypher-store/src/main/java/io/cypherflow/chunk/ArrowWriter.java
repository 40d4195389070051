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
import org.apache.arrow.flatbuf.DictionaryBatch;
import org.apache.arrow.flatbuf.DictionaryEncoding;
import org.apache.arrow.flatbuf.DictionaryKind;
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

  /** The columns that have a dictionary, in the order of its id. */
  private final List<ArrowColumn> coded = new ArrayList<>();

  private final OutputStream out;
  private long written;

  ArrowWriter(List<ArrowColumn> columns, OutputStream out) {
    this.columns = columns;
    this.out = out;
    columns.forEach(this::flatten);
  }

  private void flatten(ArrowColumn column) {
    flattened.add(column);
    if (column.shape() == ArrowColumn.Shape.CODES) {
      coded.add(column);
    }
    column.nested().forEach(this::flatten);
  }

  long size() {
    return written;
  }

  /** Gives the footer's checksum. */
  int write() throws IOException {
    writePadded(ByteBuffer.wrap(MAGIC));
    FlatBufferBuilder schema = new FlatBufferBuilder();
    writePadded(message(schema, MessageHeader.Schema, schema(schema), 0));
    List<Written> dictionaries = new ArrayList<>();
    for (ArrowColumn column : coded) {
      dictionaries.add(writeBatch(column.children(), dictionaries.size()));
    }
    ByteBuffer footer = footer(dictionaries, writeBatch(flattened, -1));
    put(allocate(MESSAGE_PREFIX).putInt(0, -1));
    put(footer);
    put(allocate(Integer.BYTES).putInt(0, footer.limit()));
    put(ByteBuffer.wrap(MAGIC));
    return ArrowColumn.checksum(List.of(footer));
  }

  private record Written(long start, ByteBuffer message, long bodyLength) {}

  /** Writes the record batch, or with an id that is not negative a dictionary. */
  private Written writeBatch(List<ArrowColumn> nodes, int dictionary) throws IOException {
    List<ByteBuffer> body = new ArrayList<>();
    long bodyLength = 0;
    for (ArrowColumn node : nodes) {
      for (ByteBuffer buffer : node.buffers()) {
        body.add(buffer);
        bodyLength += padded(buffer.limit());
      }
    }
    FlatBufferBuilder builder = new FlatBufferBuilder();
    int batch = batch(builder, nodes, body, bodyLength);
    ByteBuffer message =
        dictionary < 0
            ? message(builder, MessageHeader.RecordBatch, batch, bodyLength)
            : message(
                builder,
                MessageHeader.DictionaryBatch,
                DictionaryBatch.createDictionaryBatch(builder, dictionary, batch, false),
                bodyLength);
    Written place = new Written(written, message, bodyLength);
    writePadded(message);
    for (ByteBuffer buffer : body) {
      writePadded(buffer);
    }
    return place;
  }

  private static ByteBuffer message(
      FlatBufferBuilder builder, byte kind, int header, long bodyLength) {
    builder.finish(Message.createMessage(builder, MetadataVersion.V5, kind, header, bodyLength, 0));
    byte[] bytes = builder.sizedByteArray();
    int length = padded(bytes.length);
    return allocate(MESSAGE_PREFIX + length).putInt(-1).putInt(length).put(bytes).rewind();
  }

  /** A flat buffer's vectors are built backwards. */
  private static int batch(
      FlatBufferBuilder builder,
      List<ArrowColumn> columns,
      List<ByteBuffer> body,
      long bodyLength) {
    RecordBatch.startNodesVector(builder, columns.size());
    for (int i = columns.size() - 1; i >= 0; i--) {
      FieldNode.createFieldNode(builder, columns.get(i).length(), columns.get(i).nulls());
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

  private ByteBuffer footer(List<Written> dictionaries, Written batch) {
    FlatBufferBuilder builder = new FlatBufferBuilder();
    builder.finish(
        Footer.createFooter(
            builder,
            MetadataVersion.V5,
            schema(builder),
            blocks(builder, dictionaries),
            blocks(builder, List.of(batch)),
            metadata(builder, Map.of(), List.of(batch.message))));
    return ByteBuffer.wrap(builder.sizedByteArray());
  }

  private static int blocks(FlatBufferBuilder builder, List<Written> batches) {
    Footer.startRecordBatchesVector(builder, batches.size());
    for (int i = batches.size() - 1; i >= 0; i--) {
      Written batch = batches.get(i);
      Block.createBlock(builder, batch.start, batch.message.limit(), batch.bodyLength);
    }
    return builder.endVector();
  }

  private int schema(FlatBufferBuilder builder) {
    return Schema.createSchema(builder, Endianness.Little, fields(builder, columns), 0, 0);
  }

  private int fields(FlatBufferBuilder builder, List<ArrowColumn> columns) {
    return builder.createVectorOfTables(
        columns.stream().mapToInt(column -> field(builder, column)).toArray());
  }

  private int field(FlatBufferBuilder builder, ArrowColumn column) {
    byte type = typeOf(column);
    return Field.createField(
        builder,
        builder.createString(column.name()),
        true,
        type,
        parameters(builder, type, column.content()),
        column.shape() == ArrowColumn.Shape.CODES
            ? DictionaryEncoding.createDictionaryEncoding(
                builder,
                coded.indexOf(column),
                Int.createInt(builder, Short.SIZE, true),
                false,
                DictionaryKind.DenseArray)
            : 0,
        fields(builder, column.nested()),
        metadata(builder, column.metadata(), column.checked()));
  }

  private static byte typeOf(ArrowColumn column) {
    return switch (column.shape()) {
      case IDS -> Type.FixedSizeBinary;
      case LIST -> Type.List;
      case STRUCT -> Type.Struct_;
      case VALUES, CODES ->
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

  static int padded(int length) {
    return (length + ALIGNMENT - 1) & -ALIGNMENT;
  }

  private static ByteBuffer allocate(int size) {
    return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
  }
}
