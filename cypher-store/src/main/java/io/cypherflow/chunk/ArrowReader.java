package io.cypherflow.chunk;

import static java.util.Objects.requireNonNull;

import io.cypherflow.files.Storage;
import io.cypherflow.stored.Chunk;
import io.cypherflow.values.Errors;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.arrow.flatbuf.Block;
import org.apache.arrow.flatbuf.Buffer;
import org.apache.arrow.flatbuf.DictionaryEncoding;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.FieldNode;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.KeyValue;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Type;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/** Reads what {@link ArrowWriter} wrote. No byte is used before its checksum has been compared. */
final class ArrowReader {
  private final Path file;
  private final FileBytes bytes;
  private final Footer footer;
  private final RecordBatch batch;
  private final long bodyStart;
  private final Map<String, Place> columns = new LinkedHashMap<>();

  /** Which of the batch's buffers a column has. */
  private record Place(Field field, int firstBuffer, int buffers) {}

  /** Takes the bytes of a file that has the chunk's size. */
  ArrowReader(Path file, FileBytes bytes, Chunk chunk) {
    this.file = file;
    this.bytes = bytes;
    long footerEnd = chunk.bytes() - ArrowWriter.MAGIC.length - Integer.BYTES;
    int length = range(footerEnd, Integer.BYTES).getInt(0);
    if (length < 0 || length > footerEnd) {
      throw Damage.in(file, "it has no footer");
    }
    footer =
        Footer.getRootAsFooter(
            checked(List.of(range(footerEnd - length, length)), chunk.checksum(), "its footer")
                .get(0));
    Block block = footer.recordBatches(0);
    ByteBuffer message = range(block.offset(), block.metaDataLength());
    checked(
        List.of(message),
        HexFormat.fromHexDigits(footer.customMetadata(0).value()),
        "its metadata");
    batch =
        (RecordBatch)
            Message.getRootAsMessage(message.position(ArrowWriter.MESSAGE_PREFIX))
                .header(new RecordBatch());
    bodyStart = block.offset() + block.metaDataLength();
    Schema schema = footer.schema();
    for (int i = 0, buffer = 0; i < schema.fieldsLength(); i++) {
      buffer = place(schema.fields(i), buffer);
    }
  }

  /** Gives the first buffer after the field's and its children's. */
  private int place(Field field, int firstBuffer) {
    byte type = field.typeType();
    boolean hasOffsets = (type == Type.Utf8 || type == Type.Binary) && field.dictionary() == null;
    int own = type == Type.Struct_ ? 1 : hasOffsets ? 3 : 2;
    if (type != Type.Struct_) {
      columns.put(field.name(), new Place(field, firstBuffer, own));
    }
    int next = firstBuffer + own;
    for (int i = 0; i < field.childrenLength(); i++) {
      next = place(field.children(i), next);
    }
    return next;
  }

  /** The names of all columns, at any depth. */
  Set<String> names() {
    return columns.keySet();
  }

  String metadata(String column, String key) {
    String value = metadataIfAny(column, key);
    if (value == null) {
      throw Damage.in(file, "column `" + column + "` has no " + key);
    }
    return value;
  }

  synchronized @Nullable String metadataIfAny(String column, String key) {
    Field field = requireNonNull(columns.get(column)).field;
    for (int i = 0; i < field.customMetadataLength(); i++) {
      KeyValue entry = field.customMetadata(i);
      if (entry.key().equals(key)) {
        return entry.value();
      }
    }
    return null;
  }

  /** Reads and checks a column. The offsets and strings of its dictionary, if any, come last. */
  List<ByteBuffer> buffers(String column) {
    Place place = requireNonNull(columns.get(column));
    List<ByteBuffer> buffers = new ArrayList<>();
    for (int i = 0; i < place.buffers; i++) {
      Buffer buffer = batch.buffers(place.firstBuffer + i);
      buffers.add(
          buffer.length() == 0
              ? ArrowColumn.NO_NULLS
              : range(bodyStart + buffer.offset(), (int) buffer.length()));
    }
    DictionaryEncoding encoding = place.field.dictionary();
    if (encoding != null) {
      Block block = footer.dictionaries((int) encoding.id());
      long start = block.offset() + block.metaDataLength();
      int offsets = (Integer.parseInt(metadata(column, ArrowColumn.ENTRIES)) + 1) * Integer.BYTES;
      buffers.add(range(start, offsets));
      buffers.add(
          range(
              start + ArrowWriter.padded(offsets),
              Integer.parseInt(metadata(column, ArrowColumn.ENTRY_BYTES))));
    }
    return checked(
        buffers,
        HexFormat.fromHexDigits(metadata(column, ArrowColumn.CHECKSUM)),
        "column `" + column + "`");
  }

  /** A column of a file without nested ones, ready to be written again. */
  synchronized ArrowColumn copy(String column) {
    List<ByteBuffer> buffers =
        buffers(column).stream()
            .map(it -> ByteBuffer.allocate(it.limit()).put(it.duplicate()).flip())
            .toList();
    Field field = requireNonNull(columns.get(column)).field;
    Map<String, String> metadata = new HashMap<>();
    for (int i = 0; i < field.customMetadataLength(); i++) {
      metadata.put(field.customMetadata(i).key(), field.customMetadata(i).value());
    }
    if (column.equals(ArrowColumn.ID)) {
      return ArrowColumn.ids(column, buffers.get(1), metadata);
    } else if (column.startsWith(ArrowColumn.INDEX)
        || column.equals(ArrowColumn.LABEL)
        || column.equals(ArrowColumn.VERTEX)) {
      return ArrowColumn.ints(column, buffers.get(1));
    }
    FieldNode node = batch.nodes(List.copyOf(columns.keySet()).indexOf(column));
    return new ArrowColumn(
        column,
        buffers.size() == 4 ? ArrowColumn.Shape.CODES : ArrowColumn.Shape.VALUES,
        StoredType.valueOf(metadata(column, ArrowColumn.TYPE).toUpperCase(Locale.ROOT)),
        (int) node.length(),
        (int) node.nullCount(),
        buffers.size() == 4 ? buffers.subList(0, 2) : buffers,
        metadata,
        buffers.size() == 4
            ? List.of(ArrowColumn.entries(buffers.get(2), buffers.get(3)))
            : List.of());
  }

  private List<ByteBuffer> checked(List<ByteBuffer> buffers, int checksum, String part) {
    if (ArrowColumn.checksum(buffers) != checksum) {
      throw Damage.in(file, "the checksum of " + part + " is wrong");
    }
    return buffers;
  }

  private ByteBuffer range(long offset, int length) {
    try {
      return bytes.range(offset, length).order(ByteOrder.LITTLE_ENDIAN);
    } catch (IOException e) {
      throw Errors.data("Cannot read " + Storage.name(file), e);
    }
  }
}
