package io.cypherflow.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.cypherflow.serving.SharedGraph;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A client that breaks the rules is told why or dropped, and the others go on. */
@Timeout(120)
class BadClientsTest {
  @TempDir static Path folder;
  private static TestServer server;

  @BeforeAll
  static void start() {
    server = new TestServer(folder, SharedGraph.Mode.WRITABLE, 20, Duration.ofSeconds(1));
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @AfterEach
  void othersAreStillServed() throws IOException {
    try (RawClient client = RawClient.loggedIn(server)) {
      client.ask(0x10, "CREATE () RETURN 7", Map.of(), Map.of());
      assertThat(client.ask(0x3F, Map.of("n", -1)).fields()).containsExactly(List.of(7L));
    }
  }

  private static void assertRefused(RawClient client, String reason) throws IOException {
    assertThat(client.receive().map(0).get("message")).asString().contains(reason);
    assertThat(client.in.read()).as("the end of the stream").isEqualTo(-1);
  }

  @ParameterizedTest
  @CsvSource({"00080805, 0405", "00000105, 0105", "00020404, 0000", "00010805, 0000"})
  void theHighestCommonVersionIsChosen(String offer, String chosen) throws IOException {
    try (RawClient client = new RawClient(server, "6060b017000001ff" + offer + "0".repeat(16))) {
      assertThat(client.in.readInt()).isEqualTo(Integer.parseInt(chosen, 16));
    }
  }

  @Test
  void anotherProtocolIsDropped() throws IOException {
    try (RawClient client =
        new RawClient(server, HexFormat.of().formatHex("GET / HTTP/1.1".getBytes(UTF_8)))) {
      assertThat(client.in.read()).isEqualTo(-1);
    }
  }

  @Test
  void nothingButTheLoginIsReadBeforeIt() throws IOException {
    try (RawClient eager = RawClient.greeted(server);
        RawClient large = RawClient.greeted(server)) {
      eager.send(0x10, "RETURN 1", Map.of(), Map.of());
      large.send(0x6A, Map.of("padding", "x".repeat(20_000)));
      assertRefused(eager, "must log in first");
      assertRefused(large, "before the login");
    }
  }

  static Stream<Arguments> brokenMessages() {
    return Stream.of(
        arguments("b31081" + "78" + "a18170" + "91".repeat(5000) + "01a0", "nest at most 100 deep"),
        arguments("b310d27fffffff", "ends inside a value"),
        arguments("b31081ffa0a0", "not UTF-8"),
        arguments("b31001a0a0", "must be a String"),
        arguments("b012", "No transaction is open"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("brokenMessages")
  void aBrokenMessageIsRefused(String bytes, String reason) throws IOException {
    try (RawClient client = RawClient.loggedIn(server)) {
      client.send(HexFormat.of().parseHex(bytes));
      assertRefused(client, reason);
    }
  }

  @Test
  void aMessageThatIsTooLargeAsBytesOrAsValuesIsRefused() throws IOException {
    try (RawClient client = RawClient.loggedIn(server)) {
      assertThat(
              client
                  .ask(0x10, "RETURN 1", Map.of("p", Collections.nCopies(30_000_000, 0)), Map.of())
                  .map(0)
                  .get("code"))
          .isEqualTo("Neo.ClientError.General.TransactionOutOfMemoryError");
      assertThat(client.ask(0x3F, Map.of("n", -1)).tag()).as("IGNORED").isEqualTo(0x7E);
      assertThat(client.ask(0x0F).tag()).as("SUCCESS").isEqualTo(0x70);
      client.send(new byte[Framing.MAX_MESSAGE + 1]);
      assertRefused(client, "at most 33,554,432 bytes");
    }
  }

  /** It has the writers' turn, which the check after each test needs. */
  @Test
  void aClientThatStopsReadingIsDropped() throws IOException {
    try (RawClient client = RawClient.loggedIn(server)) {
      client.startWriting("UNWIND range(1, 3000) AS i RETURN i, range(1000, 6000)");
      client.send(0x3F, Map.of("n", -1));
      othersAreStillServed();
    }
  }

  @Test
  void aConnectionBeyondTheLimitIsToldToTryAgain(@TempDir Path other) throws IOException {
    try (TestServer small =
            new TestServer(other, SharedGraph.Mode.FIXED, 1, Duration.ofSeconds(1));
        RawClient first = RawClient.loggedIn(small);
        RawClient second = RawClient.greeted(small)) {
      assertThat(second.logIn().map(0).get("code")).asString().contains("TransientError");
      assertThat(first.ask(0x0F).tag()).isEqualTo(0x70);
    }
  }
}
