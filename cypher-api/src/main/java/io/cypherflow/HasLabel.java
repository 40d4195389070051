package io.cypherflow;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.cypherflow.values.Values;
import org.gradoop.common.model.impl.pojo.EPGMElement;
import org.gradoop.common.model.impl.pojo.EPGMVertex;
import org.gradoop.flink.model.impl.functions.filters.CombinableFilter;

/**
 * A filter for Gradoop's operators that finds elements as Cypher's labels do. Gradoop's own {@code
 * ByLabel} compares the whole EPGM label, so it misses a vertex {@code Account:Flagged}.
 *
 * <pre>{@code
 * graph.update("MATCH (a:Account) SET a:Flagged").vertexInducedSubgraph(new HasLabel<>("Account"));
 * }</pre>
 *
 * @param <E> the vertices, edges or graph heads that it tests
 */
public final class HasLabel<E extends EPGMElement> implements CombinableFilter<E> {
  private static final long serialVersionUID = 1;

  private final String label;

  /**
   * Makes the filter.
   *
   * @param label a vertex's label, or several with colons between them, which it must all have. An
   *     edge or a head must have just this one. The empty string finds what has no label.
   */
  public HasLabel(String label) {
    this.label = requireNonNull(label);
  }

  @Override
  public boolean filter(E element) {
    String own = requireNonNullElse(element.getLabel(), "");
    return own.equals(label)
        || (element instanceof EPGMVertex
            && !label.isEmpty()
            && Values.labels(own).containsAll(Values.labels(label)));
  }
}
