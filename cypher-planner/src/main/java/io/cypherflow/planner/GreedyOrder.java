package io.cypherflow.planner;

import io.cypherflow.planner.JoinSpace.Partial;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Keeps a set of partial plans, and takes the join or expansion with the smallest result next. Any
 * two partial plans may be next, so trees come out bushy.
 *
 * <p>Where even the smallest result is larger than one of its inputs, it can be a trap: it may use
 * up the edge that would have closed a cycle. There, the best few are each played to the end before
 * one is taken.
 */
final class GreedyOrder implements JoinOrder {
  private static final int TRIED = 4;
  private static final int MAX_PARTS_TO_TRY = 10;
  private static final double GROWTH = 2;

  @Override
  public Partial join(JoinSpace space) {
    State state = new State(space, List.of(), List.of());
    for (Partial leaf : space.leaves()) {
      state = state.take(leaf);
    }
    return state.finish(true);
  }

  private record State(JoinSpace space, List<Partial> partials, List<Partial> candidates) {
    Partial finish(boolean lookAhead) {
      State state = this;
      while (!space.isComplete(state.partials.get(0))) {
        state = state.take(state.choose(lookAhead));
      }
      return state.partials.get(0);
    }

    private Partial choose(boolean lookAhead) {
      List<Partial> best =
          (candidates.isEmpty() ? forced() : candidates)
              .stream().sorted(Comparator.comparingDouble(Partial::work)).limit(TRIED).toList();
      Partial smallest = best.get(0);
      boolean grows =
          partials.stream()
              .filter(smallest::overlaps)
              .anyMatch(input -> GROWTH * input.estimate().rows() < smallest.work());
      if (!lookAhead || !grows || best.size() == 1 || partials.size() > MAX_PARTS_TO_TRY) {
        return smallest;
      }
      List<Double> costs = best.stream().map(choice -> take(choice).finish(false).cost()).toList();
      return best.get(costs.indexOf(Collections.min(costs)));
    }

    State take(Partial chosen) {
      List<Partial> others = partials.stream().filter(other -> !chosen.overlaps(other)).toList();
      List<Partial> next = new ArrayList<>(candidates);
      next.removeIf(chosen::overlaps);
      others.forEach(other -> space.join(other, chosen).ifPresent(next::add));
      space.expansions(chosen).stream()
          .filter(expansion -> others.stream().noneMatch(expansion::overlaps))
          .forEach(next::add);
      return new State(space, Stream.concat(others.stream(), Stream.of(chosen)).toList(), next);
    }

    private List<Partial> forced() {
      List<Partial> products = new ArrayList<>();
      for (int i = 0; i < partials.size(); i++) {
        for (Partial other : partials.subList(0, i)) {
          products.add(space.forceJoin(other, partials.get(i)));
        }
      }
      return products;
    }
  }
}
