package io.cypherflow;

import static io.cypherflow.Tables.rows;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Other tools' files are read as those tools mean them, or refused with what would settle it. */
class ConventionsTest {
  @TempDir Path folder;

  /**
   * A case in the file is a comment, its files, a query, an arrow, and the rows or words of an
   * error.
   */
  @TestFactory
  Stream<DynamicTest> cases() throws IOException {
    try (InputStream in = getClass().getResourceAsStream("/file-cases.txt")) {
      return Arrays.stream(new String(in.readAllBytes(), UTF_8).split("\n\n"))
          .map(
              text ->
                  DynamicTest.dynamicTest(
                      text.lines().findFirst().orElseThrow(), () -> check(text)));
    }
  }

  private void check(String text) throws IOException {
    Path graph = Files.createTempDirectory(folder, "graph");
    String[] parts = text.split("\n\\? |\n=>");
    String[] files = parts[0].split("\n> ");
    for (String file : Arrays.asList(files).subList(1, files.length)) {
      String[] nameAndText = (file + "\n").split("\n", 2);
      write(graph.resolve(nameAndText[0]), nameAndText[1]);
    }
    Path source =
        Stream.of("mtx", "graphml", "json", "cypher", "sql")
            .map(suffix -> graph.resolve("graph." + suffix))
            .filter(Files::exists)
            .findFirst()
            .orElse(graph);
    String outcome = parts[2].strip();
    if (outcome.startsWith("Error: ")) {
      assertThatThrownBy(() -> rows(read(source), parts[1]))
          .as(files[0])
          .isInstanceOf(CypherException.class)
          .hasMessageContainingAll(outcome.substring("Error: ".length()).split(" \\.\\.\\. "));
    } else {
      assertThat(rows(read(source), parts[1]))
          .as(files[0])
          .containsExactlyInAnyOrderElementsOf(outcome.lines().map(String::strip).toList());
    }
  }

  private static LogicalGraph read(Path path) {
    return LogicalGraph.read(path.toString(), Flink.COLLECTION.config());
  }

  private static void write(Path file, String text) throws IOException {
    Files.createDirectories(file.getParent());
    try (OutputStream plain = Files.newOutputStream(file);
        OutputStream out =
            file.toString().endsWith(".zip")
                ? zip(plain, "data")
                : file.toString().endsWith(".gz") ? new GZIPOutputStream(plain) : plain) {
      out.write(text.getBytes(UTF_8));
    }
  }

  private static ZipOutputStream zip(OutputStream out, String... names) throws IOException {
    ZipOutputStream archive = new ZipOutputStream(out);
    for (String name : names) {
      archive.putNextEntry(new ZipEntry(name));
    }
    return archive;
  }

  @Test
  void anArchiveOfSeveralFilesIsRefused() throws IOException {
    zip(Files.newOutputStream(folder.resolve("nodes.csv.zip")), "a.csv", "b.csv").close();
    assertThatThrownBy(() -> read(folder))
        .hasMessageContainingAll("nodes.csv.zip", "several files");
  }

  @Test
  void anOptionNamesTheSeparatorOfArraysAndLabels() throws IOException {
    write(folder.resolve("cities.csv"), ":ID,zips:int[],:LABEL\nle,4109/4277,City/Fair;ground\n");
    GraphDataSource source = new GraphDataSource(folder.toString(), Flink.COLLECTION.config());
    assertThatThrownBy(() -> rows(source.getLogicalGraph(), "MATCH (n) RETURN n"))
        .hasMessageContaining("--array-delimiter");
    assertThat(
            rows(
                source.withArrayDelimiter('/').getLogicalGraph(),
                "MATCH (n) RETURN labels(n), n.zips"))
        .containsExactly("['City', 'Fair;ground'], [4109, 4277]");
  }

  @Test
  void aRepeatedIdIsFoundInLargeFilesToo() throws IOException {
    write(
        folder.resolve("nodes.csv"),
        IntStream.range(0, 300_000)
            .mapToObj(i -> i + ",some text that fills it\n")
            .collect(Collectors.joining("", "id,text\n", "17,again\n")));
    assertThatThrownBy(() -> read(folder))
        .hasMessageContainingAll("`17`", "line 300002", "line 19");
  }

  @Test
  void everyOneOfManyPartsIsReadOnce() throws IOException {
    for (int i = 1; i <= 2000; i++) {
      write(folder.resolve("edges/part-" + i + ".csv"), "src,dst\n0," + i + "\n");
    }
    assertThat(
            rows(
                LogicalGraph.read(folder.toString(), Flink.CLUSTER.config()),
                "MATCH ()-[e]->(b) RETURN count(DISTINCT e), sum(b.id)"))
        .containsExactly("2000, 2001000");
  }
}
