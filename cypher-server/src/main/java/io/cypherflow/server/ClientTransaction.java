package io.cypherflow.server;

import io.cypherflow.engine.Watchdog;
import io.cypherflow.packstream.MalformedMessage;
import io.cypherflow.serving.Answer;
import io.cypherflow.serving.Transaction;
import io.cypherflow.serving.TransactionFailure;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Timers;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A transaction as Bolt sees it: with results that the client reads a part at a time, and with
 * limits on its time. An implicit one has one statement, and commits when that has been read.
 */
final class ClientTransaction implements AutoCloseable {
  private static final int MAX_OPEN_RESULTS = 64;

  /** In place of a number of rows it means all, and of a result's number the latest. */
  private static final long ANY = -1;

  private final ServerSettings settings;
  private final Map<String, @Nullable Object> options;
  private final boolean explicit;
  private final Replies replies;
  private final Executor mailbox;
  private final Consumer<String> log;
  private final Transaction transaction;
  private final Future<?> deadline;
  private final Map<Long, OpenResult> results = new HashMap<>();

  private @Nullable Future<?> silence;
  private long statements;

  /** An answer, with its next row read ahead to tell whether there is one. */
  private static final class OpenResult {
    final Answer answer;
    @Nullable List<@Nullable Object> next;

    OpenResult(Answer answer) {
      this.answer = answer;
    }
  }

  /** Takes the options of the client's {@code BEGIN} or {@code RUN}. */
  ClientTransaction(
      ServerContext context,
      Map<String, @Nullable Object> options,
      boolean explicit,
      Replies replies,
      Executor mailbox,
      Consumer<String> log) {
    this.settings = context.settings();
    this.options = options;
    this.explicit = explicit;
    this.replies = replies;
    this.mailbox = mailbox;
    this.log = log;
    transaction = context.graph().begin("r".equals(options.get("mode")));
    Duration limit =
        options.get("tx_timeout") instanceof Long millis
                && millis > 0
                && millis < settings.timeout().toMillis()
            ? Duration.ofMillis(millis)
            : settings.timeout();
    deadline = expireAfter(limit, "The transaction took longer than its timeout of ");
  }

  /** Its resources are freed at once, and the client hears of it with its next request. */
  private Future<?> expireAfter(Duration limit, String reason) {
    return Timers.after(
        limit,
        () -> {
          transaction.cancel(
              new TransactionFailure(
                  TransactionFailure.Reason.TIMED_OUT,
                  reason + Watchdog.seconds(limit) + " s, and was rolled back"));
          mailbox.execute(this::close);
        });
  }

  boolean isExplicit() {
    return explicit;
  }

  /** For any thread. */
  void cancel() {
    transaction.cancel(
        new TransactionFailure(
            TransactionFailure.Reason.CANCELLED, "The client has cancelled the transaction"));
  }

  private void startRequest() {
    Optional.ofNullable(silence).ifPresent(timer -> timer.cancel(false));
    transaction.requireNotCancelled();
  }

  private void endRequest(Map<String, ?> metadata) {
    replies.success(metadata);
    if (transaction.isWriting()) {
      silence =
          expireAfter(
              settings.idleTimeout(),
              "The transaction kept other writers waiting while it was idle for ");
    }
  }

  void run(String text, Map<String, @Nullable Object> parameters) {
    startRequest();
    if (results.size() >= MAX_OPEN_RESULTS) {
      throw Errors.argument(
          "A transaction can have " + MAX_OPEN_RESULTS + " results that are not read to their end");
    }
    long start = System.nanoTime();
    OpenResult result;
    try {
      result = new OpenResult(transaction.run(text, parameters));
    } catch (RuntimeException e) {
      // The message may quote a parameter.
      log.accept("failed with " + Failure.of(e).code() + ": " + oneLine(text));
      throw e;
    }
    results.put(statements, result);
    result.next = result.answer.rows().next();
    long millis = (System.nanoTime() - start) / 1_000_000;
    if (millis >= settings.slow().toMillis()) {
      log.accept("took " + millis + " ms: " + oneLine(text));
    }
    endRequest(Map.of("fields", result.answer.columns(), "t_first", millis, "qid", statements++));
  }

  private static String oneLine(String statement) {
    return Errors.shorten(statement, 500).replaceAll("[\\s\\p{C}\\p{Z}]+", " ");
  }

  /** Sends or drops some rows. Tells whether the transaction has ended with them. */
  boolean stream(Map<String, @Nullable Object> request, boolean sends) {
    startRequest();
    long number = request.get("qid") instanceof Long given && given != ANY ? given : statements - 1;
    OpenResult result = results.get(number);
    if (result == null
        || !(request.get("n") instanceof Long wanted)
        || (wanted < 1 && wanted != ANY)) {
      throw new MalformedMessage(
          "PULL and DISCARD take a number of rows, of a result that is open");
    }
    long start = System.nanoTime();
    if (!sends && wanted == ANY) {
      result.next = null;
    }
    for (long left = wanted; left != 0 && result.next != null; left--) {
      transaction.requireNotCancelled();
      if (sends) {
        replies.record(result.next);
      }
      result.next = result.answer.rows().next();
    }
    if (result.next != null) {
      endRequest(Map.of("has_more", true));
      return false;
    }
    results.remove(number);
    result.answer.rows().close();
    Map<String, Object> summary = Summaries.of(result.answer, options);
    if (!explicit) {
      summary.putAll(commit());
    }
    summary.put("t_last", (System.nanoTime() - start) / 1_000_000);
    endRequest(summary);
    return !explicit;
  }

  /** Every transaction sees all that was committed before it, so a bookmark need say nothing. */
  Map<String, Object> commit() {
    startRequest();
    closeResults();
    try {
      transaction.commit();
    } catch (RuntimeException e) {
      log.accept("failed to commit with " + Failure.of(e).code());
      throw e;
    }
    return Map.of("bookmark", "cypherflow:latest");
  }

  private void closeResults() {
    List<OpenResult> open = List.copyOf(results.values());
    results.clear();
    open.forEach(result -> result.answer.rows().close());
  }

  @Override
  public void close() {
    deadline.cancel(false);
    Optional.ofNullable(silence).ifPresent(timer -> timer.cancel(false));
    try (transaction) {
      closeResults();
    }
  }
}
