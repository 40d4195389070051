package io.cypherflow.formats;

import java.util.Locale;

/** What a graph can be written as. */
public enum GraphFormat {
  STORE,
  GRADOOP,
  GRADOOP_INDEXED,
  NEO4J_CSV,
  GRAPHML;

  /** As the command line spells it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
