package io.cypherflow.snap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cypherflow.files.Storage;
import io.cypherflow.values.Kind;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EdgeListTest {
  @TempDir Path folder;

  private List<Map<String, Object>> edges(byte[] content) throws IOException {
    Path file = Files.write(folder.resolve("edges.txt"), content);
    List<Map<String, Object>> edges = new ArrayList<>();
    EdgeList.open(Storage.path(file.toString()))
        .splits(() -> Kind.EDGE, 1)
        .forEach(split -> split.read(edge -> edges.add(edge.properties())));
    return edges;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# from to weight\n1 2 0.5\n2 3 7\n",
        "# from\tto\tweight\r\n1\t2\t0.5\r\n\r\n2\t3\t7",
        "% from to weight\n1,2,0.5\n% a remark\n2,3,7\n"
      })
  void everySpellingGivesTheSameEdges(String text) throws IOException {
    assertThat(edges(text.getBytes(StandardCharsets.UTF_8)))
        .containsExactly(Map.of("weight", 0.5), Map.of("weight", 7L));
  }

  @Test
  void keysOfAnotherEncodingAreNotMergedFarIntoAFile() throws IOException {
    String text = "1 2\n".repeat(20_000) + "Müller 1\nMöller 2\n";
    assertThat(edges((text + "\uFFFD 3\n").getBytes(StandardCharsets.UTF_8))).hasSize(20_003);
    assertThatThrownBy(() -> edges(text.getBytes(StandardCharsets.ISO_8859_1)))
        .hasMessageContainingAll("edges.txt at byte 80000", "is not UTF-8");
  }

  @Test
  void aLineOfAnotherWidthIsNamed() {
    assertThatThrownBy(() -> edges("1 2\n2 3 4\n".getBytes(StandardCharsets.UTF_8)))
        .hasMessageContainingAll("edges.txt", "it has 3 fields");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16", "x-UTF-16LE-BOM"})
  void wideTextIsRefused(String encoding) {
    assertThatThrownBy(() -> edges("1 2\n2 3\n".getBytes(encoding)))
        .hasMessageContaining("is not UTF-8");
  }
}
