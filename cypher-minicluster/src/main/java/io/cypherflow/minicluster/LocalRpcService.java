package io.cypherflow.minicluster;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import org.apache.flink.runtime.rpc.FencedRpcGateway;
import org.apache.flink.runtime.rpc.RpcEndpoint;
import org.apache.flink.runtime.rpc.RpcGateway;
import org.apache.flink.runtime.rpc.RpcServer;
import org.apache.flink.runtime.rpc.RpcService;
import org.apache.flink.runtime.rpc.exceptions.RpcConnectionException;
import org.apache.flink.util.concurrent.ExecutorThreadFactory;
import org.apache.flink.util.concurrent.ScheduledExecutor;
import org.apache.flink.util.concurrent.ScheduledExecutorServiceAdapter;

/** Connects endpoints in one JVM by method calls. */
final class LocalRpcService implements RpcService {
  private final Map<String, Mailbox> mailboxes = new ConcurrentHashMap<>();
  private final ScheduledThreadPoolExecutor timer =
      new ScheduledThreadPoolExecutor(
          2, new ExecutorThreadFactory("cypherflow-timer"), new ThreadPoolExecutor.DiscardPolicy());

  private final Breakdown breakdown;

  LocalRpcService(Breakdown breakdown) {
    this.breakdown = breakdown;
    timer.setRemoveOnCancelPolicy(true);
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored")
  public <C extends RpcEndpoint & RpcGateway> RpcServer startServer(
      C endpoint, Map<String, String> logging) {
    Mailbox mailbox = new Mailbox(endpoint, timer, breakdown);
    String address = mailbox.getAddress();
    mailboxes.put(address, mailbox);
    mailbox
        .getTerminationFuture()
        .whenComplete((done, failure) -> mailboxes.remove(address, mailbox));
    return mailbox;
  }

  @Override
  public void stopServer(RpcServer server) {
    server.stop();
  }

  @Override
  public <C extends RpcGateway> C getSelfGateway(Class<C> type, RpcServer server) {
    Mailbox mailbox = (Mailbox) server;
    return mailbox.gateway(type, mailbox.fencingToken());
  }

  @Override
  public <C extends RpcGateway> CompletableFuture<C> connect(String address, Class<C> type) {
    return find(address).thenApply(mailbox -> mailbox.gateway(type, null));
  }

  @Override
  public <F extends Serializable, C extends FencedRpcGateway<F>> CompletableFuture<C> connect(
      String address, F token, Class<C> type) {
    return find(address).thenApply(mailbox -> mailbox.gateway(type, token));
  }

  private CompletableFuture<Mailbox> find(String address) {
    Mailbox mailbox = mailboxes.get(address);
    return mailbox == null
        ? CompletableFuture.failedFuture(new RpcConnectionException("Nothing runs at " + address))
        : CompletableFuture.completedFuture(mailbox);
  }

  @Override
  public ScheduledExecutor getScheduledExecutor() {
    return new ScheduledExecutorServiceAdapter(timer);
  }

  @Override
  public CompletableFuture<Void> closeAsync() {
    List<Mailbox> running = List.copyOf(mailboxes.values());
    running.forEach(Mailbox::stop);
    return CompletableFuture.allOf(
            running.stream()
                .map(Mailbox::getTerminationFuture)
                .toArray(CompletableFuture<?>[]::new))
        .whenComplete((done, failure) -> timer.shutdownNow());
  }

  @Override
  public String getAddress() {
    return "";
  }

  @Override
  public int getPort() {
    return -1;
  }
}
