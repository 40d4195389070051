package io.cypherflow.generate;

import io.cypherflow.ElementId;
import java.io.IOException;
import java.util.Map;
import java.util.function.IntSupplier;

/**
 * Writes proteins, with their genes and keywords and the articles and journals that cite them. As
 * in gMark, each edge type has one distribution for its out-degrees and one for its in-degrees.
 */
public final class ProteinGenerator {
  /** How degrees are spread. */
  public enum Degrees {
    /** Each edge type has the distributions that suit it. */
    MIXED,
    UNIFORM,
    NORMAL,
    ZIPF
  }

  private static final int KEYWORDS = 1000;
  private static final int JOURNALS = 500;

  private final GeneratedGraph graph;
  private final Dice dice;
  private final Degrees chosen;

  private ProteinGenerator(GeneratedGraph graph, Degrees chosen, long seed) {
    this.graph = graph;
    this.chosen = chosen;
    this.dice = new Dice(seed);
  }

  public static GeneratedSource of(int proteins, Degrees degrees, long seed) {
    return new GeneratedSource(
        "protein",
        graph -> {
          String named = "id:long,name:string";
          graph.declare(
              Map.of(
                  "Protein",
                  named + ",length:int",
                  "Gene",
                  named,
                  "Keyword",
                  named,
                  "Journal",
                  named,
                  "Article",
                  "id:long,title:string,year:int"),
              Map.of(
                  "interacts",
                  "",
                  "encodedOn",
                  "",
                  "hasKeyword",
                  "",
                  "reference",
                  "",
                  "publishedIn",
                  ""));
          new ProteinGenerator(graph, degrees, seed).write(proteins);
        });
  }

  private void write(int proteins) throws IOException {
    int genes = 1 + proteins / 2;
    int articles = 1 + proteins / 2;
    writeNamed("Gene", genes);
    writeNamed("Keyword", KEYWORDS);
    writeNamed("Journal", JOURNALS);
    for (int i = 0; i < articles; i++) {
      ElementId article = graph.vertex("Article", i, dice.sentence(6), 1980 + dice.uniform(45));
      link(article, "publishedIn", 1, "Journal", JOURNALS, Degrees.NORMAL);
    }
    for (int i = 0; i < proteins; i++) {
      ElementId protein = graph.vertex("Protein", i, Dice.name(i), 30 + dice.powerLaw(400, 30_000));
      link(protein, "encodedOn", 1, "Gene", genes, Degrees.UNIFORM);
      link(protein, "interacts", degree(4, Degrees.ZIPF), "Protein", proteins, Degrees.ZIPF);
      link(protein, "hasKeyword", degree(4, Degrees.NORMAL), "Keyword", KEYWORDS, Degrees.ZIPF);
      link(protein, "reference", degree(2, Degrees.UNIFORM), "Article", articles, Degrees.NORMAL);
    }
  }

  private void writeNamed(String label, int count) throws IOException {
    for (int i = 0; i < count; i++) {
      graph.vertex(label, i, Dice.name(i));
    }
  }

  private int degree(int mean, Degrees suited) {
    return switch (chosen == Degrees.MIXED ? suited : chosen) {
      case NORMAL -> dice.normal(mean);
      case ZIPF -> dice.powerLaw(mean, 1000);
      default -> dice.uniform(2 * mean + 1);
    };
  }

  private void link(
      ElementId source, String type, int degree, String label, int count, Degrees suited)
      throws IOException {
    IntSupplier target =
        switch (chosen == Degrees.MIXED ? suited : chosen) {
          case NORMAL -> () -> Math.min(count - 1, dice.normal(count / 2.0));
          case ZIPF -> () -> dice.zipf(count, 1 + count / 1000);
          default -> () -> dice.uniform(count);
        };
    for (int number : dice.distinct(degree, target)) {
      graph.edge(source, type, graph.id(label, number));
    }
  }
}
