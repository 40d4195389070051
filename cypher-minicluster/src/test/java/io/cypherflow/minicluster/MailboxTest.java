package io.cypherflow.minicluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.flink.runtime.rpc.RpcEndpoint;
import org.junit.jupiter.api.Test;

class MailboxTest {
  @Test
  void anErrorThatNobodyWaitsForStillEndsTheJob() throws Exception {
    Breakdown breakdown = new Breakdown();
    CompletableFuture<Throwable> seen = new CompletableFuture<>();
    breakdown.watch(seen::complete);
    LocalRpcService service = new LocalRpcService(breakdown);
    Error error = new OutOfMemoryError("made up");
    new RpcEndpoint(service) {
      void fail() {
        start();
        runAsync(
            () -> {
              throw error;
            });
      }
    }.fail();
    assertThat(seen.get(1, TimeUnit.MINUTES)).isSameAs(error);
    service.closeAsync().join();
  }
}
