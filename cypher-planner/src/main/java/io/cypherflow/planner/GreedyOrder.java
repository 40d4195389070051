package io.cypherflow.planner;

import io.cypherflow.planner.JoinSpace.Partial;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * Keeps a set of partial plans, and always takes the join or expansion with the smallest result.
 * Any two partial plans may be next, so trees come out bushy.
 */
final class GreedyOrder implements JoinOrder {
  @Override
  public Partial join(JoinSpace space) {
    List<Partial> partials = new ArrayList<>();
    List<Partial> candidates = new ArrayList<>();
    space.leaves().forEach(leaf -> admit(space, leaf, partials, candidates));
    while (!space.isComplete(partials.get(0))) {
      Partial best =
          Collections.min(
              candidates.isEmpty() ? forced(space, partials) : candidates,
              Comparator.comparingDouble(Partial::work));
      partials.removeIf(best::overlaps);
      candidates.removeIf(best::overlaps);
      admit(space, best, partials, candidates);
    }
    return partials.get(0);
  }

  private static void admit(
      JoinSpace space, Partial added, List<Partial> partials, List<Partial> candidates) {
    partials.forEach(other -> space.join(other, added).ifPresent(candidates::add));
    space.expansions(added).stream()
        .filter(expansion -> partials.stream().noneMatch(expansion::overlaps))
        .forEach(candidates::add);
    partials.add(added);
  }

  private static List<Partial> forced(JoinSpace space, List<Partial> partials) {
    List<Partial> products = new ArrayList<>();
    for (int i = 0; i < partials.size(); i++) {
      for (Partial other : partials.subList(0, i)) {
        products.add(space.forceJoin(other, partials.get(i)));
      }
    }
    return products;
  }
}
