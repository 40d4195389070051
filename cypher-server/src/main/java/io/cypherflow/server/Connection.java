package io.cypherflow.server;

import static java.util.Objects.requireNonNullElse;

import io.cypherflow.packstream.MalformedMessage;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/**
 * The network's side of one client. It keeps reading while a statement runs, so that a {@code
 * RESET} or a lost connection cancels that at once. All else waits in turn for a worker.
 */
final class Connection extends ByteToMessageDecoder {
  private static final int LOGIN_SECONDS = 10;

  /** Drivers send a few requests ahead of the answers. */
  private static final int MAX_WAITING = 1000;

  private static final int MAX_WAITING_BEFORE_LOGIN = 16;

  private final SocketChannel channel;
  private final ServerContext context;
  private final Replies replies;
  private final Mailbox mailbox;
  private final BoltSession session;
  private final Framing framing;

  private ServerContext.Reservation reservation;
  private boolean greeted;
  private boolean refused;

  Connection(SocketChannel channel, ServerContext context) {
    this.channel = channel;
    this.context = context;
    replies = new Replies(channel, context.settings().idleTimeout());
    mailbox = new Mailbox(context.workers(), replies::flush);
    session = new BoltSession(context, channel, replies, mailbox);
    reservation = context.new Reservation();
    framing = new Framing(bytes -> reservation.add(bytes));
    Future<?> deadline =
        channel
            .eventLoop()
            .schedule(
                () -> {
                  if (!session.hasLoggedIn()) {
                    replies.close();
                  }
                },
                LOGIN_SECONDS,
                TimeUnit.SECONDS);
    channel.closeFuture().addListener(closed -> deadline.cancel(false));
  }

  @Override
  protected void decode(ChannelHandlerContext pipeline, ByteBuf in, List<Object> out)
      throws IOException {
    try {
      if (refused) {
        in.skipBytes(in.readableBytes());
      } else if (greeted) {
        read(in);
      } else {
        Framing.negotiate(in).ifPresent(this::greet);
      }
    } catch (MalformedMessage | Failure e) {
      refused = true;
      framing.discard();
      reservation.close();
      in.skipBytes(in.readableBytes());
      refuse(Failure.of(e));
    }
  }

  private void greet(int version) {
    greeted = version != 0;
    refused = !greeted;
    session.setMinorVersion(version >> Byte.SIZE);
    channel
        .writeAndFlush(Unpooled.copyInt(version))
        .addListener(
            greeted ? ChannelFutureListener.CLOSE_ON_FAILURE : ChannelFutureListener.CLOSE);
    if (refused) {
      session.log(
          "was refused. It does not offer Bolt 5, which drivers have from their version 5 on.");
    }
  }

  private void read(ByteBuf in) throws IOException {
    boolean known = session.hasLoggedIn();
    byte[] message = framing.next(in, known ? Framing.MAX_MESSAGE : Framing.MAX_BEFORE_LOGIN);
    if (message == null) {
      return;
    } else if (mailbox.size() >= (known ? MAX_WAITING : MAX_WAITING_BEFORE_LOGIN)) {
      throw new MalformedMessage("Too many requests wait for their answers");
    }
    ServerContext.Reservation own = reservation;
    reservation = context.new Reservation();
    session.announce(message);
    mailbox.execute(
        () -> {
          try (own) {
            session.handle(message, own::add);
          }
        });
  }

  private void refuse(Failure failure) {
    session.log("was refused. " + failure.getMessage());
    if (greeted) {
      session.cancel();
      mailbox.execute(() -> session.refuse(failure));
    } else {
      replies.close();
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext pipeline) throws Exception {
    refused = true;
    super.channelInactive(pipeline);
    reservation.close();
    session.cancel();
    mailbox.execute(session::close);
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext pipeline, Throwable cause) {
    // Netty's messages may quote what was sent, which could be a password.
    if (!(cause instanceof IOException)) {
      session.log(
          "was dropped after "
              + requireNonNullElse(cause.getCause(), cause).getClass().getSimpleName());
    }
    replies.close();
  }
}
