package io.cypherflow.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.packstream.Packer;
import io.cypherflow.packstream.Structure;
import io.cypherflow.packstream.Unpacker;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/** Speaks Bolt over a plain socket, and so can break its rules. */
final class RawClient implements AutoCloseable {
  static final String HANDSHAKE = "6060b017" + "00000405" + "0".repeat(24);

  private final Socket socket;
  final DataInputStream in;

  RawClient(TestServer server, String handshake) throws IOException {
    socket = new Socket(InetAddress.getLoopbackAddress(), server.port());
    socket.setSoTimeout(30_000);
    in = new DataInputStream(socket.getInputStream());
    write(HexFormat.of().parseHex(handshake));
  }

  static RawClient greeted(TestServer server) throws IOException {
    RawClient client = new RawClient(server, HANDSHAKE);
    assertThat(client.in.readInt()).isEqualTo(0x0405);
    client.ask(0x01, Map.of("user_agent", "test"));
    return client;
  }

  static RawClient loggedIn(TestServer server) throws IOException {
    RawClient client = greeted(server);
    assertThat(client.logIn().tag()).isEqualTo(0x70);
    return client;
  }

  Structure logIn() throws IOException {
    return ask(
        0x6A, Map.of("scheme", "basic", "principal", "neo4j", "credentials", TestServer.PASSWORD));
  }

  /** Takes the writers' turn, and then starts a statement without waiting for its answer. */
  void startWriting(String statement) throws IOException {
    ask(0x11, Map.of());
    assertThat(ask(0x10, "CREATE ()", Map.of(), Map.of()).tag()).isEqualTo(0x70);
    send(0x10, statement, Map.of(), Map.of());
  }

  void write(byte[] bytes) throws IOException {
    socket.getOutputStream().write(bytes);
  }

  void send(int tag, Object... fields) throws IOException {
    ByteBuf message = Unpooled.buffer();
    Packer.write(new Structure(tag, List.of(fields)), message);
    send(ByteBufUtil.getBytes(message));
  }

  void send(byte[] message) throws IOException {
    ByteBuf chunks = Unpooled.buffer();
    for (int at = 0; at < message.length; at += 0xFFFF) {
      int length = Math.min(0xFFFF, message.length - at);
      chunks.writeShort(length).writeBytes(message, at, length);
    }
    write(ByteBufUtil.getBytes(chunks.writeShort(0)));
  }

  Structure ask(int tag, Object... fields) throws IOException {
    send(tag, fields);
    return receive();
  }

  Structure receive() throws IOException {
    ByteArrayOutputStream message = new ByteArrayOutputStream();
    for (int length = in.readUnsignedShort(); length > 0; length = in.readUnsignedShort()) {
      message.write(in.readNBytes(length));
    }
    return Unpacker.message(message.toByteArray(), bytes -> {});
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
