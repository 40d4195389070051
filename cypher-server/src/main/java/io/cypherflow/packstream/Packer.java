package io.cypherflow.packstream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cypherflow.CypherBytes;
import io.netty.buffer.ByteBuf;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes Cypher's values, integers and structures, each in its shortest form. */
public final class Packer {
  private Packer() {}

  public static void write(@Nullable Object value, ByteBuf out) {
    if (value == null) {
      out.writeByte(Markers.NULL);
    } else if (value instanceof Long || value instanceof Integer) {
      writeInteger(((Number) value).longValue(), out);
    } else if (value instanceof String text) {
      byte[] bytes = text.getBytes(UTF_8);
      writeSize(Markers.TINY_STRING, Markers.STRING, bytes.length, out).writeBytes(bytes);
    } else if (value instanceof Double number) {
      out.writeByte(Markers.FLOAT).writeDouble(number);
    } else if (value instanceof Boolean truth) {
      out.writeByte(truth ? Markers.TRUE : Markers.FALSE);
    } else if (value instanceof Structure structure) {
      out.writeByte(Markers.STRUCTURE | structure.fields().size()).writeByte(structure.tag());
      structure.fields().forEach(field -> write(field, out));
    } else if (value instanceof List<?> items) {
      writeSize(Markers.TINY_LIST, Markers.LIST, items.size(), out);
      items.forEach(item -> write(item, out));
    } else if (value instanceof Map<?, ?> entries) {
      writeSize(Markers.TINY_MAP, Markers.MAP, entries.size(), out);
      entries.forEach(
          (key, item) -> {
            write(key, out);
            write(item, out);
          });
    } else if (value instanceof CypherBytes bytes) {
      writeSize(Markers.BYTES, bytes.size(), out).writeBytes(bytes.toArray());
    } else {
      write(StructuredValues.encode(value), out);
    }
  }

  private static void writeInteger(long value, ByteBuf out) {
    if (value >= -16 && value <= Byte.MAX_VALUE) {
      out.writeByte((int) value);
    } else if (value == (byte) value) {
      out.writeByte(Markers.INTEGER).writeByte((int) value);
    } else if (value == (short) value) {
      out.writeByte(Markers.INTEGER + 1).writeShort((int) value);
    } else if (value == (int) value) {
      out.writeByte(Markers.INTEGER + 2).writeInt((int) value);
    } else {
      out.writeByte(Markers.INTEGER + 3).writeLong(value);
    }
  }

  private static ByteBuf writeSize(int tiny, int marker, int size, ByteBuf out) {
    return size < 16 ? out.writeByte(tiny | size) : writeSize(marker, size, out);
  }

  private static ByteBuf writeSize(int marker, int size, ByteBuf out) {
    if (size <= 0xFF) {
      return out.writeByte(marker).writeByte(size);
    }
    return size <= 0xFFFF
        ? out.writeByte(marker + 1).writeShort(size)
        : out.writeByte(marker + 2).writeInt(size);
  }
}
