package io.cypherflow.packstream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cypherflow.CypherBytes;
import io.cypherflow.values.Limits;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Reads a client's message, whose values become Cypher's. No size in it is trusted. */
public final class Unpacker {
  /** About what a small object and the reference to it take on the heap. */
  private static final int BYTES_PER_VALUE = 64;

  private final ByteBuffer in;
  private final LongConsumer memory;

  private Unpacker(byte[] bytes, LongConsumer memory) {
    this.in = ByteBuffer.wrap(bytes);
    this.memory = memory;
  }

  /**
   * Decodes a whole message.
   *
   * @param memory is told of about how many bytes will be allocated, and throws if they are too
   *     many
   * @throws MalformedMessage if the bytes are no message
   * @throws CypherException if Cypher does not have one of its values
   */
  public static Structure message(byte[] bytes, LongConsumer memory) {
    Unpacker unpacker = new Unpacker(bytes, memory);
    try {
      int marker = unpacker.in.get() & 0xFF;
      if ((marker & 0xF0) != Markers.STRUCTURE) {
        throw new MalformedMessage("A message must be a structure");
      }
      Structure message = unpacker.structure(marker, 0);
      if (unpacker.in.hasRemaining()) {
        throw new MalformedMessage("More bytes follow the last field of a message");
      }
      return message;
    } catch (BufferUnderflowException e) {
      throw new MalformedMessage("A message ends inside a value");
    }
  }

  private Structure structure(int marker, int depth) {
    return new Structure(in.get() & 0xFF, list(marker & 0x0F, depth));
  }

  private @Nullable Object value(int depth) {
    if (depth > Limits.NESTING) {
      throw new MalformedMessage(
          "The values of a message can nest at most " + Limits.NESTING + " deep");
    }
    byte first = in.get();
    int marker = first & 0xFF;
    if (first >= -16) {
      return (long) first;
    }
    return switch (marker < Markers.NULL ? marker & 0xF0 : marker) {
      case Markers.TINY_STRING -> string(marker & 0x0F);
      case Markers.TINY_LIST -> list(marker & 0x0F, depth);
      case Markers.TINY_MAP -> map(marker & 0x0F, depth);
      case Markers.STRUCTURE -> StructuredValues.decode(structure(marker, depth));
      case Markers.NULL -> null;
      case Markers.FLOAT -> in.getDouble();
      case Markers.FALSE -> false;
      case Markers.TRUE -> true;
      case Markers.INTEGER -> (long) in.get();
      case Markers.INTEGER + 1 -> (long) in.getShort();
      case Markers.INTEGER + 2 -> (long) in.getInt();
      case Markers.INTEGER + 3 -> in.getLong();
      case Markers.BYTES, Markers.BYTES + 1, Markers.BYTES + 2 -> bytes(size(marker));
      case Markers.STRING, Markers.STRING + 1, Markers.STRING + 2 -> string(size(marker));
      case Markers.LIST, Markers.LIST + 1, Markers.LIST + 2 -> list(size(marker), depth);
      case Markers.MAP, Markers.MAP + 1, Markers.MAP + 2 -> map(size(marker), depth);
      default -> throw new MalformedMessage(String.format("No value starts with 0x%02X", marker));
    };
  }

  private long size(int marker) {
    return switch (marker & 3) {
      case 0 -> in.get() & 0xFF;
      case 1 -> in.getShort() & 0xFFFF;
      default -> in.getInt() & 0xFFFF_FFFFL;
    };
  }

  /** Each item takes at least a byte, so a size beyond the message's rest is a lie. */
  private int claim(long items, int bytesEach) {
    if (items > in.remaining()) {
      throw new BufferUnderflowException();
    }
    memory.accept(items * bytesEach);
    return (int) items;
  }

  private CypherBytes bytes(long size) {
    byte[] bytes = new byte[claim(size, 1)];
    in.get(bytes);
    return new CypherBytes(bytes);
  }

  private String string(long size) {
    int length = claim(size, 2);
    ByteBuffer text = in.slice(in.position(), length);
    in.position(in.position() + length);
    try {
      return UTF_8.newDecoder().decode(text).toString();
    } catch (CharacterCodingException e) {
      throw new MalformedMessage("A string is not UTF-8");
    }
  }

  private List<@Nullable Object> list(long size, int depth) {
    List<@Nullable Object> items = new ArrayList<>(claim(size, BYTES_PER_VALUE));
    while (items.size() < size) {
      items.add(value(depth + 1));
    }
    return items;
  }

  private Map<String, @Nullable Object> map(long size, int depth) {
    Map<String, @Nullable Object> map = new TreeMap<>();
    for (int left = claim(size, 2 * BYTES_PER_VALUE); left > 0; left--) {
      if (!(value(depth + 1) instanceof String key)) {
        throw new MalformedMessage("The key of a map must be a string");
      }
      map.put(key, value(depth + 1));
    }
    return map;
  }
}
