package io.cypherflow.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cypherflow.serving.SharedGraph;
import io.cypherflow.store.StoreVersion;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.neo4j.driver.Driver;
import org.neo4j.driver.Session;
import org.neo4j.driver.SimpleQueryRunner;
import org.neo4j.driver.Transaction;
import org.neo4j.driver.TransactionConfig;
import org.neo4j.driver.exceptions.ClientException;
import org.neo4j.driver.exceptions.TransientException;

/** What clients see of each other. */
@Timeout(120)
class TransactionsTest {
  private static final String ENDLESS =
      "UNWIND range(1, 1000000000) AS a UNWIND range(1, 1000000000) AS b WITH a + b AS c WHERE c < 0 ";

  @TempDir Path folder;

  private static long count(SimpleQueryRunner runner) {
    return runner.run("MATCH (n) RETURN count(n)").single().get(0).asLong();
  }

  @Test
  void aTransactionReadsOneSnapshotAndItsOwnWrites() {
    try (TestServer server = new TestServer(folder);
        Driver driver = server.driver();
        Session a = driver.session();
        Session b = driver.session()) {
      Transaction reader = a.beginTransaction();
      assertThat(count(reader)).isZero();
      try (Transaction undone = b.beginTransaction()) {
        undone.run("CREATE (), ()");
        assertThat(count(undone)).isEqualTo(2);
        assertThat(count(reader)).isZero();
      }
      // These drop all versions but three, and the one that the reader has open.
      for (int i = 0; i < 6; i++) {
        b.run("CREATE ()").consume();
      }
      assertThat(count(reader)).isZero();
      assertThatThrownBy(() -> reader.run("CREATE ()").consume())
          .isInstanceOf(TransientException.class);
      reader.close();
      assertThat(count(a)).isEqualTo(6);
      b.run("CREATE ()").consume();
      assertThat(StoreVersion.all(server.store)).hasSize(3);
    }
  }

  @Test
  void writersThatReadFirstLoseNoUpdate() {
    try (TestServer server = new TestServer(folder);
        Driver driver = server.driver()) {
      driver.executableQuery("CREATE (:Counter {n: 0})").execute();
      Runnable adding =
          () -> {
            try (Session session = driver.session()) {
              for (int i = 0; i < 3; i++) {
                session.executeWriteWithoutResult(
                    tx ->
                        tx.run(
                                "MATCH (c:Counter) SET c.n = $n",
                                Map.of(
                                    "n",
                                    1
                                        + tx.run("MATCH (c:Counter) RETURN c.n")
                                            .single()
                                            .get(0)
                                            .asLong()))
                            .consume());
              }
            }
          };
      Stream.generate(() -> CompletableFuture.runAsync(adding, task -> new Thread(task).start()))
          .limit(3)
          .toList()
          .forEach(CompletableFuture::join);
      assertThat(
              driver
                  .executableQuery("MATCH (c) RETURN c.n")
                  .execute()
                  .records()
                  .get(0)
                  .get(0)
                  .asInt())
          .isEqualTo(9);
    }
  }

  @Test
  void whatAnotherServerSavesIsSeenAndNeverOverwritten() {
    try (TestServer one = new TestServer(folder);
        TestServer two = new TestServer(folder);
        Driver first = one.driver();
        Driver second = two.driver();
        Session a = first.session();
        Session b = second.session()) {
      Transaction late = a.beginTransaction();
      late.run("CREATE (), ()").consume();
      b.run("CREATE ()").consume();
      assertThatThrownBy(late::commit).isInstanceOf(TransientException.class);
      assertThat(count(a)).isOne();
    }
  }

  @Test
  void aWriteNeedsAWritableServerAndTransaction() {
    try (TestServer server =
            new TestServer(folder, SharedGraph.Mode.FOLLOWING, 5, Duration.ofSeconds(30));
        Driver driver = server.driver();
        Session session = driver.session()) {
      assertThatThrownBy(() -> session.run("CREATE ()").consume())
          .isInstanceOf(ClientException.class)
          .hasMessageContaining("--writable");
    }
    try (TestServer server = new TestServer(folder);
        Driver driver = server.driver();
        Session session = driver.session()) {
      assertThatThrownBy(() -> session.executeRead(tx -> tx.run("CREATE ()").consume()))
          .hasMessageContaining("started for reading");
      assertThat(count(session)).isZero();
    }
  }

  @Test
  void anIdleWriterLosesItsTurnAndItsWrites() {
    try (TestServer server =
            new TestServer(folder, SharedGraph.Mode.WRITABLE, 5, Duration.ofMillis(500));
        Driver driver = server.driver();
        Session a = driver.session();
        Session b = driver.session()) {
      Transaction idle = a.beginTransaction();
      idle.run("CREATE (), ()").consume();
      b.run("CREATE ()").consume();
      assertThatThrownBy(idle::commit).hasMessageContaining("idle for 0.5 s");
      assertThat(count(a)).isOne();
    }
  }

  /** Each endless statement holds the writers' turn, so the next runs only if it was cancelled. */
  @Test
  void aTimeoutAResetAndALostConnectionEachCancelTheJob() throws IOException {
    try (TestServer server = new TestServer(folder);
        Driver driver = server.driver();
        Session session = driver.session()) {
      assertThatThrownBy(
              () ->
                  session
                      .run(
                          ENDLESS + "CREATE ()",
                          TransactionConfig.builder().withTimeout(Duration.ofSeconds(3)).build())
                      .consume())
          .hasMessageContaining("timeout of 3 s");
      try (RawClient client = RawClient.loggedIn(server)) {
        client.startWriting(ENDLESS + "CREATE ()");
        client.send(0x0F);
        assertThat(List.of(client.receive().tag(), client.receive().tag()))
            .isIn(List.of(0x7F, 0x70), List.of(0x7E, 0x70));
        client.startWriting(ENDLESS + "CREATE ()");
      }
      session.run("CREATE ()").consume();
      assertThat(count(session)).isOne();
    }
  }
}
