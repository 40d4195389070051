package io.cypherflow.build;

import io.cypherflow.values.Thresholds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Chooses which edges get a table of their own. That spares each query a test of their type and
 * labels, and costs files. So all that fill their files get one, and of the rest the largest do, as
 * far as a fixed number of files goes.
 */
final class OwnTables {
  private static final long SPARE_FILES = Thresholds.lowered(200);
  private static final long EDGES_THAT_FILL_A_FILE = 32_768;

  /** A delta is read beside others, so there fewer edges are not worth a lookup of their own. */
  private static final long FEWEST_IN_A_DELTA = Thresholds.lowered(500);

  private OwnTables() {}

  static Set<Inventory.Triple> choose(Inventory shared, Numbering numbering, boolean isDelta) {
    Map<Inventory.Triple, Long> counts = new HashMap<>();
    shared.triples.values().forEach(own -> own.forEach((it, n) -> counts.merge(it, n, Long::sum)));
    long[] groups = new long[numbering.tables().size()];
    Arrays.setAll(groups, numbering::groupsIn);
    List<Map.Entry<Inventory.Triple, Long>> largestFirst = new ArrayList<>(counts.entrySet());
    largestFirst.sort(
        Map.Entry.<Inventory.Triple, Long>comparingByValue()
            .reversed()
            .thenComparing(Map.Entry::getKey, Inventory.Triple.ORDER));
    Set<Inventory.Triple> chosen = new HashSet<>();
    long spare = SPARE_FILES;
    for (Map.Entry<Inventory.Triple, Long> it : largestFirst) {
      long edges = it.getValue();
      long files =
          Math.min(edges, groups[it.getKey().source()])
              + Math.min(edges, groups[it.getKey().target()]);
      if (edges >= files * EDGES_THAT_FILL_A_FILE) {
        chosen.add(it.getKey());
      } else if (spare > 0 && (!isDelta || edges >= FEWEST_IN_A_DELTA)) {
        chosen.add(it.getKey());
        spare -= files;
      }
    }
    return chosen;
  }
}
