package io.cypherflow;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import io.cypherflow.values.Literals;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LoadCsvTest {
  private static final String ALL = "LOAD CSV FROM $url AS row RETURN row";

  @TempDir Path folder;

  private List<String> rows(String query, String url, CypherOptions options) {
    return Tables.rows(
        LogicalGraph.fromScript("", Flink.COLLECTION.config())
            .cypherTable(query, options.withParameter("url", url)));
  }

  private List<String> rows(String query, String url) {
    return rows(
        query, url, CypherOptions.defaults().withImportFolder(folder.resolve("import").toString()));
  }

  private String file(String name, byte[] content) throws IOException {
    Files.write(Files.createDirectories(folder.resolve("import")).resolve(name), content);
    return "file:///" + name;
  }

  private String file(String content) throws IOException {
    return file("a.csv", content.getBytes(UTF_8));
  }

  @Test
  void fieldsAreTextAndAnEmptyOneIsNullUnlessItIsQuoted() throws IOException {
    assertThat(rows(ALL, file("\uFEFF1, b ,,\"\"\r\n\n\"x,\ny\",\"q\"\"\\\"\\\\\\n\",5\"\rlast,")))
        .containsExactly(
            "['1', ' b ', null, '']",
            Literals.of(List.of("x,\ny", "q\"\"\\\\n", "5\"")),
            "['last', null]");
  }

  @Test
  void extraFieldsAreIgnoredAndMissingOnesAreNull() throws IOException {
    assertThat(
            rows(
                "LOAD CSV WITH HEADERS FROM $url AS row FIELDTERMINATOR ';' RETURN row.a, row.b, size(keys(row)), linenumber(), file() ENDS WITH 'a.csv'",
                file("a;b\n1;2;3\n4\n")))
        .containsExactly("'1', '2', 2, 2, true", "'4', null, 2, 3, true");
  }

  @Test
  void compressedAndUtf16FilesAreRead() throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write("é,😀\n".repeat(30_000).getBytes(StandardCharsets.UTF_16));
    }
    file("a b+.csv.gz", packed.toByteArray());

    assertThat(rows("LOAD CSV FROM $url AS row RETURN row, count(*)", "file:///a%20b+.csv.gz"))
        .containsExactly("['é', '😀'], 30000");
  }

  @Test
  void aBrokenRecordNamesItsFileAndLine() {
    assertThatThrownBy(() -> rows(ALL, file("\"a\nb\"\n\"open,1\n2\n")))
        .hasMessageContaining("a.csv, line 3: a quote is never closed");
    assertThatThrownBy(() -> rows(ALL, file("a\r\n\"b\"c\n")))
        .hasMessageContaining("a.csv, line 2: a field goes on after its closing quote");
    assertThatThrownBy(
            () ->
                rows(
                    ALL,
                    file(
                        "a.csv",
                        ("a\n".repeat(50_000) + "café\n").getBytes(StandardCharsets.ISO_8859_1))))
        .hasMessageContaining("a.csv, line 50001: the text is not UTF-8");
    assertThatThrownBy(() -> rows(ALL, file("a\n\n\n\"x\"y\n")))
        .hasMessageContaining("a.csv, line 4: a field goes on");
    assertThatThrownBy(
            () -> rows(ALL, file("a.csv", "id,name\n1,Al\n".getBytes(StandardCharsets.UTF_16LE))))
        .hasMessageContaining("a.csv, line 1: the text has null bytes");
    assertThatThrownBy(() -> rows(ALL, "file:///none.csv"))
        .hasMessageContaining("there is no file");
  }

  @Test
  void noPathLeavesTheImportFolder() throws IOException {
    file("inside");
    Files.createSymbolicLink(
        folder.resolve("import/link.csv"),
        Files.writeString(folder.resolve("secret.csv"), "secret"));
    Files.createSymbolicLink(folder.resolve("import/up"), folder);

    for (String path :
        List.of(
            "../secret.csv",
            "%2e%2e/secret.csv",
            "x/../../secret.csv",
            "..\\secret.csv",
            "link.csv",
            "up/secret.csv")) {
      assertThatThrownBy(() -> rows(ALL, "file:///" + path), path)
          .hasMessageContaining("leaves the import folder");
    }
    assertThatThrownBy(() -> rows(ALL, folder.resolve("secret.csv").toUri().toString()))
        .hasMessageContaining("there is no file");
    assertThatThrownBy(() -> rows(ALL, "secret.csv")).hasMessageContaining("Expected file:///name");
    assertThatThrownBy(() -> rows(ALL, "file:///a.csv", CypherOptions.defaults()))
        .hasMessageContaining("LOAD CSV is off");
    assertThat(rows(ALL, "file:///x/../a.csv")).containsExactly("['inside']");
  }

  @Test
  void httpMustBeAllowed() throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
    AtomicInteger requests = new AtomicInteger();
    server.createContext(
        "/a.csv",
        exchange -> {
          requests.incrementAndGet();
          exchange.sendResponseHeaders(200, 0);
          exchange.getResponseBody().write("1,2\n".getBytes(UTF_8));
          exchange.close();
        });
    server.start();
    try {
      String site = "http://127.0.0.1:" + server.getAddress().getPort();
      CypherOptions allowed = CypherOptions.defaults().withHttpAllowed();

      assertThatThrownBy(() -> rows(ALL, site + "/a.csv")).hasMessageContaining("--allow-http");
      assertThat(requests).hasValue(0);
      assertThat(rows(ALL, site + "/a.csv", allowed)).containsExactly("['1', '2']");
      assertThatThrownBy(() -> rows(ALL, site + "/none.csv", allowed))
          .hasMessageContaining("status 404");
      assertThatThrownBy(() -> rows(ALL, "file:///a.csv", allowed))
          .hasMessageContaining("no import folder");
    } finally {
      server.stop(0);
    }
  }
}
