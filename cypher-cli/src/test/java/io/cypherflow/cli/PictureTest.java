package io.cypherflow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;

/**
 * Opens the HTML page in Chromium and gives the DOT to Graphviz. A test is skipped without its
 * program.
 */
class PictureTest {
  private static final String HOSTILE = "</script><img src=x onerror=document.title=1>\"]; &lt;";
  private static final String SCRIPT =
      """
      MATCH p = ({name: 'Bob'})-[:knows]->() RETURN p, $text AS text;
      PROFILE MATCH (a:Person)-[:knows]->(b) RETURN count(*);
      UNWIND range(1, 1500) AS i RETURN i
      """;

  @TempDir Path folder;

  private static File program(String name) {
    Optional<File> found =
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
            .map(it -> new File(it, name))
            .filter(File::canExecute)
            .findFirst();
    assumeTrue(found.isPresent(), name + " is not installed");
    return found.get();
  }

  private ChromeDriver browser() {
    ChromeOptions options = new ChromeOptions().setBinary(program("chromium"));
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--window-size=1200,900",
        "--user-data-dir=" + folder.resolve("profile"));
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    return new ChromeDriver(
        new ChromeDriverService.Builder().usingDriverExecutable(program("chromedriver")).build(),
        options);
  }

  /** Where the vertex with this caption is, from the middle of the picture. */
  private static List<Integer> place(ChromeDriver browser, WebElement picture, String caption) {
    List<?> place =
        (List<?>)
            browser.executeScript(
                "const g = arguments[0].graph, at = g.nodes().filter(n => n.data('caption') === arguments[1])[0].renderedPosition();"
                    + "return [Math.round(at.x - g.width() / 2), Math.round(at.y - g.height() / 2)]",
                picture,
                caption);
    return place.stream().map(number -> ((Number) number).intValue()).toList();
  }

  @Test
  void thePageShowsTablesAGraphToDragAndClickAndAPlan() {
    Path page = folder.resolve("page.html");
    Outcome.ok(
        "query",
        "--format",
        "html",
        "--output",
        page,
        "--param",
        "text => '" + HOSTILE + "'",
        SCRIPT);
    ChromeDriver browser = browser();
    try {
      browser.get(page.toUri().toString());
      assertThat(browser.findElements(By.tagName("section")))
          .extracting(WebElement::getText)
          .satisfiesExactly(
              text -> assertThat(text).contains("name: 'Carol'", HOSTILE, "2 rows"),
              text -> assertThat(text).contains("Actual rows").containsPattern("ScanEdges.* 6\\b"),
              text -> assertThat(text).contains("only the first 1,000 of 1,500 rows"));
      assertThat(browser.findElements(By.tagName("img"))).isEmpty();
      assertThat(browser.executeScript("return performance.getEntriesByType('resource').length"))
          .isEqualTo(0L);

      WebElement picture = browser.findElement(By.className("graph"));
      List<Integer> before = place(browser, picture, "Carol");
      new Actions(browser).moveToElement(picture, before.get(0), before.get(1)).click().perform();
      assertThat(browser.findElement(By.className("details")).getText()).contains("Person", "1991");
      new Actions(browser)
          .clickAndHold()
          .moveByOffset(15, 0)
          .moveByOffset(15, 0)
          .release()
          .perform();
      assertThat(place(browser, picture, "Carol").get(0))
          .isBetween(before.get(0) + 10, before.get(0) + 32);
    } finally {
      browser.quit();
    }
  }

  @Test
  void colourSizeAndWidthFollowProperties() {
    Path page = folder.resolve("page.html");
    Outcome.ok(
        "query",
        "--graph",
        "empty",
        "--format",
        "html",
        "--output",
        page,
        "CREATE p = ({team: 1, rank: 0.1})-[:R {sum: 1}]->({team: 1, rank: 0.4})-[:R {sum: 9}]->({team: 2, rank: 0.4}) RETURN p");
    ChromeDriver browser = browser();
    try {
      browser.get(page.toUri().toString());
      Map.of("Colour", "team", "Size", "rank", "Width", "sum")
          .forEach(
              (control, key) ->
                  browser
                      .findElement(
                          By.xpath("//select[@name='" + control + "']/option[.='" + key + "']"))
                      .click());
      assertThat(
              browser.executeScript(
                  """
          const graph = document.querySelector('.graph').graph;
          const ratio = all => Math.round(Math.max(...all.map(it => it.width())) / Math.min(...all.map(it => it.width())));
          return [new Set(graph.nodes().map(it => it.style('background-color'))).size, ratio(graph.nodes()), ratio(graph.edges())];
          """))
          .isEqualTo(List.of(2L, 2L, 5L));
    } finally {
      browser.quit();
    }
  }

  @Test
  void graphvizDrawsEachStatementWithItsDataAsText() throws Exception {
    Path graph =
        Files.writeString(
            folder.resolve("graph.cypher"),
            "CREATE (:Person {name: 'Bob'})-[:knows]->(:`\"]; <b>\\N&lt;` {name: 'Carol'})");
    Path dot = folder.resolve("result.dot");
    Outcome.ok(
        "query",
        "--graph",
        graph,
        "--format",
        "dot",
        "--output",
        dot,
        "--param",
        "text => 1",
        SCRIPT);
    Process graphviz =
        new ProcessBuilder(program("dot").getPath(), "-Tsvg", dot.toString())
            .redirectErrorStream(true)
            .start();
    String svg = new String(graphviz.getInputStream().readAllBytes(), UTF_8);
    assertThat(graphviz.waitFor()).as(svg).isZero();
    assertThat(svg)
        .contains(
            ">Carol<",
            ">knows<",
            ">&quot;]; &lt;b&gt;\\N&amp;lt;<",
            ">1 actual<",
            "only the first 50 of 1500 rows");
  }
}
