package io.cypherflow.server;

import io.cypherflow.packstream.MalformedMessage;
import io.cypherflow.packstream.Structure;
import io.cypherflow.packstream.Unpacker;
import io.cypherflow.values.Literals;
import io.netty.channel.socket.SocketChannel;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The state of one client: whether it has logged in, its transaction, and whether a request has
 * failed. After a failure it ignores requests until a {@code RESET}, since drivers send several
 * ahead. Its {@link Mailbox} runs it, except where a method is said to be for any thread.
 */
final class BoltSession {
  private static final int HELLO = 0x01;
  private static final int GOODBYE = 0x02;
  private static final int RESET = 0x0F;
  private static final int RUN = 0x10;
  private static final int BEGIN = 0x11;
  private static final int COMMIT = 0x12;
  private static final int ROLLBACK = 0x13;
  private static final int DISCARD = 0x2F;
  private static final int PULL = 0x3F;
  private static final int TELEMETRY = 0x54;
  private static final int ROUTE = 0x66;
  private static final int LOGON = 0x6A;
  private static final int LOGOFF = 0x6B;

  private static final byte[] RESET_MESSAGE = {(byte) 0xB0, RESET};

  private enum State {
    NEW,
    LOGGED_OUT,
    READY,
    FAILED,
    CLOSED
  }

  private final ServerContext context;
  private final SocketChannel channel;
  private final Replies replies;
  private final Executor mailbox;
  private final InetSocketAddress client;

  /** How many {@code RESET}s have come and wait for their turn. */
  private final AtomicInteger resets = new AtomicInteger();

  private volatile int minorVersion;
  private volatile boolean admitted;
  private volatile boolean cancelled;
  private volatile @Nullable ClientTransaction transaction;
  private State state = State.NEW;
  private Map<String, @Nullable Object> greeting = Map.of();

  BoltSession(ServerContext context, SocketChannel channel, Replies replies, Executor mailbox) {
    this.context = context;
    this.channel = channel;
    this.replies = replies;
    this.mailbox = mailbox;
    client = channel.remoteAddress();
  }

  /** For any thread. */
  void setMinorVersion(int version) {
    minorVersion = version;
  }

  /** For any thread. */
  boolean hasLoggedIn() {
    return admitted;
  }

  /** For any thread. */
  void log(String event) {
    context.log().accept(client.getHostString() + ":" + client.getPort() + " " + event);
  }

  /**
   * For any thread. A {@code RESET} takes effect when it comes, ahead of the requests that wait.
   */
  void announce(byte[] message) {
    if (Arrays.equals(message, RESET_MESSAGE)) {
      resets.incrementAndGet();
      cancelTransaction();
    }
  }

  /** For any thread. Stops the work at hand, and all that waits. */
  void cancel() {
    cancelled = true;
    cancelTransaction();
  }

  private void cancelTransaction() {
    Optional.ofNullable(transaction).ifPresent(ClientTransaction::cancel);
  }

  /** Answers one message. {@code memory} is told how many bytes decoding allocates. */
  void handle(byte[] bytes, LongConsumer memory) {
    if (state == State.CLOSED || cancelled) {
      return;
    }
    try {
      if (state == State.NEW || state == State.LOGGED_OUT) {
        logIn(Unpacker.message(bytes, memory));
      } else if (Arrays.equals(bytes, RESET_MESSAGE)) {
        resets.decrementAndGet();
        endTransaction();
        state = State.READY;
        replies.success(Map.of());
      } else if (state == State.FAILED || resets.get() > 0) {
        replies.ignored();
      } else {
        answer(Unpacker.message(bytes, memory));
      }
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
      Failure failure = Failure.of(e);
      endTransaction();
      if (failure.isFatal() || state != State.READY) {
        log("was refused. " + failure.getMessage());
        refuse(failure);
      } else {
        state = State.FAILED;
        replies.failure(failure);
      }
    }
  }

  /** Bolt 5.0 has the login in its greeting, and the later versions in a message of its own. */
  private void logIn(Structure message) {
    if (message.tag() != (state == State.NEW ? HELLO : LOGON)) {
      throw new MalformedMessage("A client must log in first");
    }
    if (state == State.LOGGED_OUT || minorVersion == 0) {
      if (!context
          .settings()
          .credentials()
          .admit(message.map(0), client.getAddress(), channel::isActive)) {
        throw new Failure(
            "Neo.ClientError.Security.Unauthorized", "The user or the password is wrong");
      } else if (!admitted && !context.logins().tryAcquire()) {
        throw new Failure(
            "Neo.TransientError.Request.NoThreadsAvailable",
            "The server has its " + context.settings().connections() + " connections already");
      }
      admitted = true;
    }
    if (state == State.NEW) {
      greeting = Summaries.filtersOf(message.map(0));
    }
    replies.success(
        state == State.NEW
            ? Summaries.greeting(context.settings().version(), channel.id().asShortText())
            : Map.of());
    state = state == State.NEW && minorVersion > 0 ? State.LOGGED_OUT : State.READY;
  }

  private void answer(Structure message) {
    switch (message.tag()) {
      case RUN -> {
        ClientTransaction open = transaction;
        (open != null && open.isExplicit() ? open : begin(message.map(2), false))
            .run(message.field(0, String.class), message.map(1));
      }
      case PULL, DISCARD -> {
        if (requireTransaction().stream(message.map(0), message.tag() == PULL)) {
          endTransaction();
        }
      }
      case BEGIN -> {
        begin(message.map(0), true);
        replies.success(Map.of("db", Summaries.DATABASE));
      }
      case COMMIT -> {
        replies.success(requireTransaction().commit());
        endTransaction();
      }
      case ROLLBACK -> {
        requireTransaction();
        endTransaction();
        replies.success(Map.of());
      }
      case ROUTE -> {
        requireDatabase(message.map(2));
        replies.success(Summaries.routes(message.map(0), channel.localAddress()));
      }
      case LOGOFF -> {
        endTransaction();
        state = State.LOGGED_OUT;
        replies.success(Map.of());
      }
      case TELEMETRY -> replies.success(Map.of());
      case GOODBYE -> replies.close();
      default ->
          throw new MalformedMessage(
              String.format("No request with the tag 0x%02X can come now", message.tag()));
    }
  }

  private static void requireDatabase(Map<String, @Nullable Object> options) {
    if (options.get("imp_user") != null) {
      throw new Failure(
          "Neo.ClientError.Statement.UnsupportedOperationError",
          "The server has one user, so there is none to impersonate");
    } else if (options.get("db") instanceof String name
        && !name.matches("(?i)|system|" + Summaries.DATABASE)) {
      throw new Failure(
          "Neo.ClientError.Database.DatabaseNotFound",
          "There is no database "
              + Literals.start(name, 60)
              + ". The server has one, which is called "
              + Summaries.DATABASE
              + ".");
    }
  }

  private ClientTransaction begin(Map<String, @Nullable Object> options, boolean explicit) {
    if (transaction != null) {
      throw new MalformedMessage("A transaction is open already");
    }
    requireDatabase(options);
    Map<String, @Nullable Object> all = new HashMap<>(greeting);
    all.putAll(options);
    ClientTransaction begun =
        new ClientTransaction(context, all, explicit, replies, mailbox, this::log);
    transaction = begun;
    // Whoever cancelled a moment ago has not seen it yet.
    if (cancelled || resets.get() > 0) {
      begun.cancel();
    }
    return begun;
  }

  private ClientTransaction requireTransaction() {
    ClientTransaction open = transaction;
    if (open == null) {
      throw new MalformedMessage("No transaction is open");
    }
    return open;
  }

  private void endTransaction() {
    ClientTransaction open = transaction;
    transaction = null;
    if (open != null) {
      open.close();
    }
  }

  /** Tells the client why, and closes the connection. */
  void refuse(Failure failure) {
    if (state != State.CLOSED) {
      close();
      replies.failure(failure);
      replies.closeSoon();
    }
  }

  void close() {
    if (state != State.CLOSED && admitted) {
      context.logins().release();
    }
    state = State.CLOSED;
    endTransaction();
  }
}
