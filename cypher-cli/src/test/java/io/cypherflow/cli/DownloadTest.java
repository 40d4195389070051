package io.cypherflow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code LOAD CSV} from a server on loopback that does not always behave. */
class DownloadTest {
  private final AtomicInteger requests = new AtomicInteger();
  private HttpServer server;

  @BeforeEach
  void start() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", this::answer);
    server.start();
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  private void answer(HttpExchange exchange) throws IOException {
    requests.incrementAndGet();
    String name = exchange.getRequestURI().getPath();
    if (name.equals("/moved")) {
      exchange.getResponseHeaders().add("Location", "/rows.csv.gz");
    } else if (name.equals("/encoded")) {
      exchange.getResponseHeaders().add("Content-Encoding", "gzip");
    }
    exchange.sendResponseHeaders(name.equals("/moved") ? 302 : 200, 0);
    OutputStream body = exchange.getResponseBody();
    if (name.equals("/stalled")) {
      body.write("first,row\n".getBytes(UTF_8));
      body.flush();
      return;
    }
    try (OutputStream out = name.equals("/large") ? body : new GZIPOutputStream(body)) {
      out.write(
          ("x".repeat(100) + "\n").repeat(name.equals("/large") ? 200_000 : 3).getBytes(UTF_8));
    }
  }

  private String load(String name) {
    return "LOAD CSV FROM 'http://127.0.0.1:" + server.getAddress().getPort() + name + "' AS row ";
  }

  @ParameterizedTest
  @ValueSource(strings = {"/moved", "/encoded"})
  void aPackedBodyIsUnpacked(String name) {
    assertThat(Outcome.rows("empty", load(name) + "RETURN count(*)", "--allow-http"))
        .containsExactly("3");
  }

  @Test
  @Timeout(40)
  void aStalledDownloadEndsAtTheTimeout() {
    assertThat(
            Outcome.failure(
                "query",
                "--graph",
                "empty",
                "--allow-http",
                "--timeout",
                2,
                load("/stalled") + "CREATE ()"))
        .contains("--timeout");
  }

  @Test
  void aLargeLoadFetchesItsUrlOnce() {
    assertThat(
            Outcome.ok(
                    "query",
                    "--graph",
                    "empty",
                    "--allow-http",
                    load("/large") + "CREATE ({text: row[0]})")
                .err())
        .contains("Created 200,000 vertices");
    assertThat(requests).hasValue(1);
  }
}
