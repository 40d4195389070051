package io.cypherflow.planner;

import io.cypherflow.planner.JoinSpace.Candidate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Finds the cheapest join tree by dynamic programming over the connected subsets of a pattern. */
final class ExhaustiveOrder implements JoinOrder {
  /** The number of subsets doubles with each scan. */
  private static final int MAX_PARTS = 14;

  @Override
  public Candidate join(JoinSpace space) {
    if (space.size() > MAX_PARTS) {
      return new GreedyOrder().join(space);
    }
    List<Map<BitSet, Candidate>> bySize = new ArrayList<>();
    for (int size = 0; size <= space.size(); size++) {
      bySize.add(new LinkedHashMap<>());
    }
    Consumer<Candidate> offer =
        candidate ->
            bySize
                .get(candidate.parts().cardinality())
                .merge(candidate.parts(), candidate, (a, b) -> b.cost() < a.cost() ? b : a);
    space.leaves().forEach(offer);
    for (int size = 2; size <= space.size(); size++) {
      bySize
          .get(size - 1)
          .values()
          .forEach(candidate -> space.expansions(candidate).forEach(offer));
      for (int smaller = 1; smaller <= size / 2; smaller++) {
        for (Candidate left : bySize.get(size - smaller).values()) {
          bySize.get(smaller).values().stream()
              .filter(right -> !left.overlaps(right))
              .forEach(right -> space.join(left, right).ifPresent(offer));
        }
      }
    }
    // Only a pattern that falls apart has no complete tree here.
    return bySize.get(space.size()).values().stream()
        .findFirst()
        .orElseGet(() -> new GreedyOrder().join(space));
  }
}
