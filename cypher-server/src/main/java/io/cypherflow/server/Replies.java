package io.cypherflow.server;

import io.cypherflow.packstream.Packer;
import io.cypherflow.packstream.Structure;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Sends one client its answers, no faster than it reads them. One worker at a time writes. */
final class Replies {
  private static final int SUCCESS = 0x70;
  private static final int RECORD = 0x71;
  private static final int IGNORED = 0x7E;
  private static final int FAILURE = 0x7F;

  private static final int MAX_CHUNK = 0xFFFF;
  private static final int BATCH_BYTES = 1 << 15;

  private final Channel channel;
  private final Duration patience;
  private ByteBuf message = Unpooled.buffer();
  private @Nullable ByteBuf batch;

  /** Takes how long the client may leave what it was sent unread. */
  Replies(Channel channel, Duration patience) {
    this.channel = channel;
    this.patience = patience;
  }

  void success(Map<String, ?> metadata) {
    add(SUCCESS, List.of(metadata));
  }

  void record(List<@Nullable Object> values) {
    add(RECORD, List.of(values));
  }

  void ignored() {
    add(IGNORED, List.of());
  }

  void failure(Failure failure) {
    add(
        FAILURE,
        List.of(Map.of("code", failure.code(), "message", String.valueOf(failure.getMessage()))));
  }

  private void add(int tag, List<@Nullable Object> fields) {
    Packer.write(new Structure(tag, fields), message.clear());
    int length;
    do {
      length = Math.min(message.readableBytes(), MAX_CHUNK);
      ByteBuf out = batch != null ? batch : channel.alloc().buffer();
      batch = out.writeShort(length).writeBytes(message, length);
      if (out.readableBytes() >= BATCH_BYTES) {
        flush();
      }
    } while (length > 0);
    // One large row must not keep its memory for as long as the connection lasts.
    message = message.capacity() > MAX_CHUNK ? Unpooled.buffer() : message;
  }

  /** Waits if the client is behind, and drops one that has stopped reading. */
  void flush() {
    ByteBuf out = batch;
    batch = null;
    if (out != null && !channel.isActive()) {
      out.release();
    } else if (out != null) {
      ChannelFuture written = channel.writeAndFlush(out);
      if (!channel.isWritable() && !written.awaitUninterruptibly(patience.toMillis())) {
        channel.close().awaitUninterruptibly();
      }
    }
  }

  /** Closes the connection. Any thread may. */
  void close() {
    channel.close().addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
  }

  /**
   * Sends what is left, and leaves the client a moment to read it and to finish what it was
   * sending.
   */
  void closeSoon() {
    flush();
    if (channel.isActive()) {
      Future<?> timer = channel.eventLoop().schedule(this::close, 1, TimeUnit.SECONDS);
      channel.closeFuture().addListener(closed -> timer.cancel(false));
    }
  }
}
