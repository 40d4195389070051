package io.cypherflow.path;

import io.cypherflow.memory.PageArena;

/**
 * Knows how many steps a vertex is at least from a target. A {@link BfsFrontier} around the target
 * tells, and grows whenever the walk that asks has cost more than that growth would.
 */
final class TargetDistances {
  static final int UNREACHABLE = Integer.MAX_VALUE;

  /** How many of the walk's steps pay for one of the search's. */
  private static final int PRICE = 2;

  private final BfsFrontier search;
  private final int maxRadius;
  private long spent;

  TargetDistances(Stepper backwards, int maxSteps, PageArena memory) {
    search = new BfsFrontier(backwards.copy(), memory);
    maxRadius = maxSteps - 1;
  }

  void forget() {
    search.clear();
  }

  void aimAt(int target) {
    if (!search.isAround(target)) {
      search.startAt(target);
      spent = 0;
    }
  }

  void spend(long steps) {
    spent += steps;
    while (spent >= PRICE * search.frontierEdges()
        && search.canGrow()
        && search.radius() < maxRadius) {
      spent -= PRICE * search.frontierEdges();
      search.grow(null);
    }
  }

  int atLeast(int vertex) {
    spend(1);
    int distance = search.distance(vertex);
    return distance >= 0 ? distance : search.canGrow() ? search.radius() + 1 : UNREACHABLE;
  }
}
