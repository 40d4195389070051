package io.cypherflow.server;

import io.cypherflow.CypherException;
import io.cypherflow.packstream.MalformedMessage;
import io.cypherflow.packstream.Packer;
import io.cypherflow.packstream.Structure;
import io.cypherflow.packstream.Unpacker;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.io.IOException;

/** The server's decoder, from a connection's first byte to its messages, for the fuzzer. */
public final class BoltDecoding {
  private BoltDecoding() {}

  /**
   * False if the bytes are refused as they should be. What is accepted must be sent back unchanged.
   */
  public static boolean accepts(byte[] stream) throws IOException {
    ByteBuf in = Unpooled.wrappedBuffer(stream);
    Framing framing = new Framing(bytes -> {});
    try {
      if (Framing.negotiate(in).orElse(0) == 0) {
        return false;
      }
      for (byte[] bytes = framing.next(in, Framing.MAX_MESSAGE);
          bytes != null;
          bytes = framing.next(in, Framing.MAX_MESSAGE)) {
        Structure message = Unpacker.message(bytes, size -> {});
        ByteBuf again = Unpooled.buffer();
        Packer.write(message, again);
        if (!message.equals(Unpacker.message(ByteBufUtil.getBytes(again), size -> {}))) {
          throw new AssertionError("This message has changed on its way: " + message);
        }
      }
      return !in.isReadable();
    } catch (MalformedMessage | CypherException refused) {
      return false;
    }
  }
}
