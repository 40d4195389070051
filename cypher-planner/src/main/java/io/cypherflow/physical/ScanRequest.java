package io.cypherflow.physical;

import io.cypherflow.plan.LogicalOperator.Scan;
import io.cypherflow.plan.LogicalOperator.ScanEdges;
import io.cypherflow.values.Kind;
import java.io.Serializable;

/**
 * What one scan wants: which elements, and which of their fields in which layout.
 *
 * @param lossy whether a decimal that no float holds is rounded instead of refused
 */
public record ScanRequest(Scan scan, Layout layout, Caption caption, boolean lossy)
    implements Serializable {
  public Kind kind() {
    return scan.kind();
  }

  /** Whether elements with this EPGM label are wanted. */
  public boolean accepts(String label) {
    return scan.labels().test(kind(), label);
  }

  /** Whether edges between vertices with these EPGM labels can be part of a match. */
  public boolean acceptsEnds(String source, String target) {
    return !(scan instanceof ScanEdges edges)
        || fits(edges, source, target)
        || (!edges.edge().directed() && fits(edges, target, source));
  }

  private static boolean fits(ScanEdges edges, String first, String second) {
    return edges.sourceLabels().test(Kind.VERTEX, first)
        && edges.targetLabels().test(Kind.VERTEX, second);
  }
}
