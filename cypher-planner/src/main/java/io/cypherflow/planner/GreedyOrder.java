package io.cypherflow.planner;

import io.cypherflow.planner.JoinSpace.Candidate;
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
  public Candidate join(JoinSpace space) {
    State state = new State(space, List.of(), List.of());
    for (Candidate leaf : space.leaves()) {
      state = state.take(leaf);
    }
    return state.finish(true);
  }

  private record State(JoinSpace space, List<Candidate> taken, List<Candidate> candidates) {
    Candidate finish(boolean lookAhead) {
      State state = this;
      while (!space.isComplete(state.taken.get(0))) {
        state = state.take(state.choose(lookAhead));
      }
      return state.taken.get(0);
    }

    private Candidate choose(boolean lookAhead) {
      List<Candidate> best =
          (candidates.isEmpty() ? forced() : candidates)
              .stream().sorted(Comparator.comparingDouble(Candidate::work)).limit(TRIED).toList();
      Candidate smallest = best.get(0);
      boolean grows =
          taken.stream()
              .filter(smallest::overlaps)
              .anyMatch(input -> GROWTH * input.estimate().rows() < smallest.work());
      if (!lookAhead || !grows || best.size() == 1 || taken.size() > MAX_PARTS_TO_TRY) {
        return smallest;
      }
      List<Double> costs = best.stream().map(choice -> take(choice).finish(false).cost()).toList();
      return best.get(costs.indexOf(Collections.min(costs)));
    }

    State take(Candidate chosen) {
      List<Candidate> others = taken.stream().filter(other -> !chosen.overlaps(other)).toList();
      List<Candidate> next = new ArrayList<>(candidates);
      next.removeIf(chosen::overlaps);
      others.forEach(other -> space.join(other, chosen).ifPresent(next::add));
      space.expansions(chosen).stream()
          .filter(expansion -> others.stream().noneMatch(expansion::overlaps))
          .forEach(next::add);
      return new State(space, Stream.concat(others.stream(), Stream.of(chosen)).toList(), next);
    }

    private List<Candidate> forced() {
      List<Candidate> products = new ArrayList<>();
      for (int i = 0; i < taken.size(); i++) {
        for (Candidate other : taken.subList(0, i)) {
          products.add(space.forceJoin(other, taken.get(i)));
        }
      }
      return products;
    }
  }
}
