package io.cypherflow.epgm;

import io.cypherflow.values.Kind;

/** The three parts that a graph's files have. */
public enum Section {
  HEADS("g", "graphs", "graph"),
  VERTICES("v", "vertices", "vertex"),
  EDGES("e", "edges", "edge");

  /** What its lines in {@code metadata.csv} start with. */
  public final String mark;

  /** The name of its folder, or with {@code .csv} of its file. */
  public final String file;

  /** One of its elements, for messages. */
  public final String noun;

  Section(String mark, String file, String noun) {
    this.mark = mark;
    this.file = file;
    this.noun = noun;
  }

  public static Section of(Kind kind) {
    return kind == Kind.VERTEX ? VERTICES : EDGES;
  }

  /** A head is scanned as a vertex is. */
  public Kind kind() {
    return this == EDGES ? Kind.EDGE : Kind.VERTEX;
  }
}
