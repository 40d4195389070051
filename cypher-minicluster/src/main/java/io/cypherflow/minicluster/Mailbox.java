package io.cypherflow.minicluster;

import static java.util.Objects.requireNonNullElse;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.flink.runtime.rpc.FencedRpcEndpoint;
import org.apache.flink.runtime.rpc.MainThreadValidatorUtil;
import org.apache.flink.runtime.rpc.RpcEndpoint;
import org.apache.flink.runtime.rpc.RpcServer;
import org.apache.flink.runtime.rpc.exceptions.EndpointNotStartedException;
import org.apache.flink.runtime.rpc.exceptions.FencingTokenException;
import org.apache.flink.runtime.rpc.exceptions.RecipientUnreachableException;
import org.apache.flink.runtime.rpc.exceptions.RpcException;
import org.apache.flink.runtime.taskexecutor.TaskExecutor;
import org.apache.flink.util.ExceptionUtils;
import org.apache.flink.util.concurrent.ExecutorThreadFactory;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Runs the calls of one of Flink's endpoints in order, on a thread of its own. As in Flink, calls
 * are refused until the endpoint starts, and go on while it stops.
 */
final class Mailbox implements RpcServer {
  private final RpcEndpoint endpoint;
  private final ScheduledExecutorService timer;
  private final Breakdown breakdown;
  private final ExecutorService thread;
  private final MainThreadValidatorUtil validator;
  private final CompletableFuture<Void> terminated = new CompletableFuture<>();

  // Only the endpoint's thread uses these.
  private boolean started;
  private boolean stopping;

  Mailbox(RpcEndpoint endpoint, ScheduledExecutorService timer, Breakdown breakdown) {
    this.breakdown = breakdown;
    this.endpoint = endpoint;
    this.timer = timer;
    this.validator = new MainThreadValidatorUtil(endpoint);
    this.thread = Executors.newSingleThreadExecutor(new ExecutorThreadFactory("cypherflow-rpc"));
  }

  @Nullable Object fencingToken() {
    return endpoint instanceof FencedRpcEndpoint<?> fenced ? fenced.getFencingToken() : null;
  }

  /** A gateway whose methods are calls to the endpoint. A fenced one has the leader's token. */
  <C> C gateway(Class<C> type, @Nullable Object token) {
    InvocationHandler handler =
        (proxy, method, arguments) ->
            switch (method.getName()) {
              case "getAddress", "toString" -> getAddress();
              case "getHostname" -> getHostname();
              case "getFencingToken" -> token;
              case "hashCode" -> System.identityHashCode(proxy);
              case "equals" -> proxy == arguments[0];
              default -> invoke(method, arguments, token);
            };
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
  }

  private @Nullable Object invoke(Method method, Object[] arguments, @Nullable Object token)
      throws Exception {
    CompletableFuture<@Nullable Object> answer =
        call(() -> {
              if (token != null && !token.equals(fencingToken())) {
                throw new FencingTokenException(getAddress() + " has another leader");
              }
              return method.invoke(endpoint, arguments);
            })
            .thenCompose(Mailbox::flatten);
    if (method.getReturnType() == void.class) {
      logFailure(answer);
      return null;
    }
    return method.getReturnType() == CompletableFuture.class ? answer : answer.get();
  }

  @SuppressWarnings("unchecked")
  private static CompletableFuture<@Nullable Object> flatten(@Nullable Object result) {
    return result instanceof CompletableFuture
        ? (CompletableFuture<@Nullable Object>) result
        : CompletableFuture.completedFuture(result);
  }

  private <V> CompletableFuture<V> call(Callable<V> work) {
    CompletableFuture<V> result = new CompletableFuture<>();
    Runnable message =
        () -> {
          try {
            if (!started || terminated.isDone()) {
              throw new EndpointNotStartedException(getAddress() + " is not running");
            }
            result.complete(work.call());
          } catch (InvocationTargetException e) {
            fail(result, requireNonNullElse(e.getCause(), e));
          } catch (Exception | Error e) {
            fail(result, e);
          }
        };
    if (!post(message)) {
      result.completeExceptionally(
          new RecipientUnreachableException("a local caller", getAddress(), "a call"));
    }
    return result;
  }

  /** After an error, such as a full heap, the endpoint's state cannot be trusted. */
  private void fail(CompletableFuture<?> call, Throwable failure) {
    if (failure instanceof Error) {
      breakdown.report(failure);
    }
    call.completeExceptionally(failure);
  }

  /** For a call whose outcome nobody waits for. One that comes too early or too late is normal. */
  @SuppressWarnings("FutureReturnValueIgnored")
  private void logFailure(CompletableFuture<?> call) {
    call.whenComplete(
        (done, thrown) -> {
          Throwable failure =
              thrown == null ? null : ExceptionUtils.stripCompletionException(thrown);
          if (failure != null && !(failure instanceof RpcException)) {
            LoggerFactory.getLogger(Mailbox.class)
                .error("A call to {} failed", getAddress(), failure);
          }
        });
  }

  private boolean post(Runnable message) {
    try {
      thread.execute(
          () -> {
            validator.enterMainThread();
            try {
              message.run();
            } finally {
              validator.exitMainThread();
            }
          });
      return true;
    } catch (RejectedExecutionException e) {
      return false;
    }
  }

  @Override
  public void start() {
    post(
        () -> {
          try {
            endpoint.internalCallOnStart();
            started = true;
          } catch (Exception | Error e) {
            breakdown.report(e);
            terminate(e);
          }
        });
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // Its outcome goes to the termination future.
  public void stop() {
    // The mini cluster stops a task manager that has had a fatal error, and tells nobody.
    if (endpoint instanceof TaskExecutor) {
      breakdown.report(
          new IllegalStateException("The task manager has stopped. --verbose shows why."));
    }
    post(
        () -> {
          if (!started) {
            terminate(null);
          } else if (!stopping) {
            stopping = true;
            endpoint.internalCallOnStop().whenComplete((done, failure) -> terminate(failure));
          }
        });
  }

  private void terminate(@Nullable Throwable failure) {
    thread.shutdown();
    if (failure == null) {
      terminated.complete(null);
    } else {
      terminated.completeExceptionally(failure);
    }
  }

  @Override
  public void runAsync(Runnable work) {
    logFailure(call(Executors.callable(work)));
  }

  @Override
  public <V> CompletableFuture<V> callAsync(Callable<V> work, Duration timeout) {
    return call(work);
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored")
  public void scheduleRunAsync(Runnable work, long milliseconds) {
    timer.schedule(() -> runAsync(work), milliseconds, TimeUnit.MILLISECONDS);
  }

  @Override
  public CompletableFuture<Void> getTerminationFuture() {
    return terminated;
  }

  @Override
  public String getAddress() {
    return "local/" + endpoint.getEndpointId();
  }

  @Override
  public String getHostname() {
    return "localhost";
  }
}
