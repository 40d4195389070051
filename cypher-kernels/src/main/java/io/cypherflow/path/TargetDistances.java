package io.cypherflow.path;

import io.cypherflow.memory.PageArena;

/**
 * Knows how many steps a vertex is at least from a target. A {@link Ball} around the target tells,
 * and grows whenever the walk that asks has cost more than that growth would.
 */
final class TargetDistances {
  static final int UNREACHABLE = Integer.MAX_VALUE;

  /** How many of the walk's steps pay for one of the ball's. */
  private static final int PRICE = 2;

  private final Ball ball;
  private final int maxRadius;
  private long spent;

  TargetDistances(Stepper backwards, int maxSteps, PageArena memory) {
    ball = new Ball(backwards.copy(), memory);
    maxRadius = maxSteps - 1;
  }

  void forget() {
    ball.clear();
  }

  void aimAt(int target) {
    if (!ball.isAround(target)) {
      ball.startAt(target);
      spent = 0;
    }
  }

  void spend(long steps) {
    spent += steps;
    while (spent >= PRICE * ball.frontierEdges() && ball.canGrow() && ball.radius() < maxRadius) {
      spent -= PRICE * ball.frontierEdges();
      ball.grow(null);
    }
  }

  int atLeast(int vertex) {
    spend(1);
    int distance = ball.distance(vertex);
    return distance >= 0 ? distance : ball.canGrow() ? ball.radius() + 1 : UNREACHABLE;
  }
}
