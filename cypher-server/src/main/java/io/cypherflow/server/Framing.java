package io.cypherflow.server;

import io.cypherflow.packstream.MalformedMessage;
import io.cypherflow.values.Limits;
import io.netty.buffer.ByteBuf;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.OptionalInt;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Cuts what a client sends into its handshake and its messages. A message comes in chunks, each
 * after its length in two bytes, and ends with an empty one.
 */
final class Framing {
  static final int MAX_MESSAGE = 32 << 20;
  static final int MAX_BEFORE_LOGIN = 16 << 10;

  private static final int MAGIC = 0x6060B017;
  private static final int HANDSHAKE_BYTES = 20;
  private static final int MAJOR = 5;
  private static final int LATEST_MINOR = 4;

  private final LongConsumer memory;
  private ByteArrayOutputStream message = new ByteArrayOutputStream();

  /** {@code memory} is told how many bytes are about to be buffered. */
  Framing(LongConsumer memory) {
    this.memory = memory;
  }

  /**
   * The version to answer a handshake with, which is zero if none fits. Empty until all of it has
   * come.
   */
  static OptionalInt negotiate(ByteBuf in) {
    if (in.readableBytes() >= Integer.BYTES && in.getInt(in.readerIndex()) != MAGIC) {
      throw new MalformedMessage(
          "It does not speak Bolt, or differs from the server in its use of TLS");
    } else if (in.readableBytes() < HANDSHAKE_BYTES) {
      return OptionalInt.empty();
    }
    ByteBuf offers = in.readSlice(HANDSHAKE_BYTES).skipBytes(Integer.BYTES);
    while (offers.isReadable()) {
      // An offer names a version, and how many minor ones before it will do too.
      int earlier = offers.skipBytes(1).readUnsignedByte();
      int minor = offers.readUnsignedByte();
      if (offers.readUnsignedByte() == MAJOR && minor - earlier <= LATEST_MINOR) {
        return OptionalInt.of(Math.min(minor, LATEST_MINOR) << Byte.SIZE | MAJOR);
      }
    }
    return OptionalInt.of(0);
  }

  /** Reads the whole chunks up to the end of a message. Null if it has not ended yet. */
  byte @Nullable [] next(ByteBuf in, int maxBytes) throws IOException {
    while (in.readableBytes() >= Short.BYTES) {
      int length = in.getUnsignedShort(in.readerIndex());
      if (message.size() + length > maxBytes) {
        throw new MalformedMessage(
            "A message can have at most "
                + Limits.text(maxBytes)
                + " bytes"
                + (maxBytes < MAX_MESSAGE ? " before the login" : ""));
      } else if (in.readableBytes() < Short.BYTES + length) {
        break;
      }
      // A growing array has up to twice its content, and is copied at the end.
      memory.accept(3L * length);
      in.skipBytes(Short.BYTES).readBytes(message, length);
      if (length == 0 && message.size() > 0) {
        byte[] whole = message.toByteArray();
        message = new ByteArrayOutputStream();
        return whole;
      }
    }
    return null;
  }

  /** Forgets a message that will never end. */
  void discard() {
    message = new ByteArrayOutputStream();
  }
}
