package io.cypherflow.algorithms;

import io.cypherflow.memory.Ints;
import io.cypherflow.memory.Longs;
import io.cypherflow.memory.PageArena;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Seeds;
import io.cypherflow.values.Thresholds;
import java.util.BitSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One level of Louvain's method, in which each node joins the community that gains most modularity.
 *
 * <p>On a large level a worker has only its own nodes' arcs. The nodes take turns in groups, by a
 * hash: all of a group choose at once, and every worker then applies their moves. A small level is
 * known to all workers, and each makes all its moves one by one, which takes no round at all. After
 * its first choice, a node only chooses again once a neighbour has moved to another community.
 */
final class LouvainLevel {
  private static final long SMALL = Thresholds.lowered(600_000);
  private static final int GROUPS = 8;
  private static final int MOST_SWEEPS = 24;

  /** In place of a community, tells a node's owner that a neighbour has moved. */
  private static final int WAKE = -1;

  /** A level ends once a sweep has moved fewer than one in so many nodes. */
  private static final int SETTLED = 500;

  final int size;
  private final Worker worker;
  private final PageArena memory = new PageArena();
  private final Csr lists;
  private final boolean small;
  private final double resolution;
  private final Ints community;
  private final Ints members;
  private final Longs degrees;
  private final Longs totals;

  /** The active set: the nodes that will choose at their next turn. */
  private final BitSet active = new BitSet();

  private final Votes votes = new Votes();
  private double chance;
  private long moves;

  LouvainLevel(
      Worker worker, int size, Arcs arcs, boolean weighted, boolean small, double resolution) {
    this.worker = worker;
    this.size = size;
    this.small = small;
    this.resolution = resolution;
    worker.memory.adopt(memory);
    lists = new Csr(size, arcs, weighted, false, memory);
    community = new Ints(size, memory);
    members = new Ints(size, memory).fill(1);
    degrees = new Longs(size, memory);
    totals = new Longs(size, memory);
    for (int node = 0; node < size; node++) {
      community.set(node, node);
      for (long at = lists.start(node), end = lists.end(node); at < end; at++) {
        degrees.add(node, (long) lists.weight(at));
      }
    }
  }

  static boolean isSmall(long arcs) {
    return arcs <= SMALL;
  }

  /** Sends an arc of the next level to the workers that need it. */
  static void send(Worker worker, int from, int to, long weight, boolean small) {
    for (int i = 0; i < (small ? worker.workers : 1); i++) {
      worker.to(small ? i : worker.ownerOf(from)).writeInt(from).writeInt(to).writeVarLong(weight);
    }
  }

  static LouvainLevel received(Worker worker, int size, boolean small, double resolution) {
    Arcs arcs =
        visitor ->
            worker.read(
                message ->
                    visitor.accept(
                        message.readInt(),
                        message.readInt(),
                        (double) message.readVarLong(),
                        null));
    return new LouvainLevel(worker, size, arcs, true, small, resolution);
  }

  /** Moves nodes until few want to. */
  Algorithm.Step settle(Algorithm.Step then) {
    if (!small) {
      worker.share(degrees, size);
    }
    return () -> {
      long all = 0;
      for (int node = 0; node < size; node++) {
        totals.set(node, degrees.get(node));
        all += degrees.get(node);
      }
      chance = resolution / (double) Math.max(1, all);
      if (!small) {
        worker.forEachRange(size, active::set);
        return turn(0, then);
      }
      active.set(0, size);
      for (int sweep = 0; sweep == 0 || goesOn(sweep); sweep++) {
        for (int node = active.nextSetBit(0); node >= 0; node = active.nextSetBit(node + 1)) {
          active.clear(node);
          int best = choose(node);
          wakeNeighbours(node, best, active);
          move(node, best);
        }
      }
      return then.run();
    };
  }

  private boolean goesOn(int sweeps) {
    boolean unsettled = moves > size / SETTLED && sweeps < MOST_SWEEPS;
    moves = 0;
    Cancellation.check();
    return unsettled;
  }

  private Algorithm.@Nullable Step turn(int number, Algorithm.Step then) {
    if (number > 0 && number % GROUPS == 0 && !goesOn(number / GROUPS)) {
      return then.run();
    }
    // Those that are woken wait until the turn is over, whichever worker owns them.
    BitSet woken = new BitSet(size);
    for (int node = active.nextSetBit(0); node >= 0; node = active.nextSetBit(node + 1)) {
      if (hasTurn(node, number)) {
        propose(node, number, woken);
      }
    }
    for (int node = woken.nextSetBit(0); node >= 0; node = woken.nextSetBit(node + 1)) {
      if (worker.owns(node)) {
        active.set(node);
      } else {
        worker.to(worker.ownerOf(node)).writeInt(node).writeInt(WAKE);
      }
    }
    return () -> {
      worker.read(message -> hear(message.readInt(), message.readInt()));
      return turn(number + 1, then);
    };
  }

  private static boolean hasTurn(int node, int turn) {
    return Math.floorMod(Seeds.derive(turn / GROUPS, node), GROUPS) == turn % GROUPS;
  }

  private void propose(int node, int turn, BitSet woken) {
    int own = community.get(node);
    int best = choose(node);
    // Two lone nodes that both move would only swap.
    if (best > own && members.get(best) == 1 && members.get(own) == 1 && hasTurn(best, turn)) {
      return;
    }
    active.clear(node);
    wakeNeighbours(node, best, woken);
    if (best != own) {
      worker.announce(node, best);
    }
  }

  /** Call it before the node moves. */
  private void wakeNeighbours(int node, int next, BitSet woken) {
    for (long at = lists.start(node), end = next == community.get(node) ? at : lists.end(node);
        at < end;
        at++) {
      if (community.get(lists.target(at)) != next) {
        woken.set(lists.target(at));
      }
    }
  }

  private void hear(int node, int news) {
    if (news == WAKE) {
      active.set(node);
    } else {
      move(node, news);
    }
  }

  private int choose(int node) {
    int own = community.get(node);
    votes.reset(lists.degree(node) + 1);
    votes.add(own, 0);
    for (long at = lists.start(node), end = lists.end(node); at < end; at++) {
      if (lists.target(at) != node) {
        votes.add(community.get(lists.target(at)), (long) lists.weight(at));
      }
    }
    double expected = chance * (double) degrees.get(node);
    double most =
        (double) votes.weight(0) - expected * (double) (totals.get(own) - degrees.get(node));
    int best = own;
    for (int i = 1; i < votes.size(); i++) {
      int other = (int) votes.label(i);
      double gain = (double) votes.weight(i) - expected * (double) totals.get(other);
      if (gain > most || (gain == most && best != own && other < best)) {
        most = gain;
        best = other;
      }
    }
    return best;
  }

  private void move(int node, int to) {
    int from = community.get(node);
    if (from != to) {
      community.set(node, to);
      members.add(from, -1);
      members.add(to, 1);
      totals.add(from, -degrees.get(node));
      totals.add(to, degrees.get(node));
      moves++;
    }
  }

  /** Numbers the communities that have members from zero on, and gives how many there are. */
  int renumber() {
    int count = 0;
    for (int old = 0; old < size; old++) {
      members.set(old, members.get(old) > 0 ? count++ : -1);
    }
    IntStream.range(0, size).forEach(node -> community.set(node, members.get(community.get(node))));
    return count;
  }

  int communityOf(int node) {
    return community.get(node);
  }

  /** Makes each community a node, with one arc from each worker to each of its neighbours. */
  Algorithm.Step contract(int communities, Function<LouvainLevel, Algorithm.Step> then) {
    Csr byCommunity =
        new Csr(
            communities,
            visitor ->
                worker.forEachOwn(size, node -> visitor.accept(community.get(node), node, 1, null)),
            false,
            false,
            memory);
    Longs sums = new Longs(communities, memory);
    Ints met = new Ints(communities, memory);
    // The choice must not depend on the workers, so it goes by the nodes and not by the merged
    // arcs.
    boolean few = small || isSmall(8L * communities);
    worker.deal(communities);
    for (int from = 0; from < communities; from++) {
      int count = 0;
      for (long member = byCommunity.start(from); member < byCommunity.end(from); member++) {
        int node = byCommunity.target(member);
        for (long at = lists.start(node), end = lists.end(node); at < end; at++) {
          int to = community.get(lists.target(at));
          if (lists.weight(at) > 0 && sums.add(to, (long) lists.weight(at)) == 0) {
            met.set(count++, to);
          }
        }
      }
      for (int i = 0; i < count; i++) {
        send(worker, from, met.get(i), sums.get(met.get(i)), few);
        sums.set(met.get(i), 0);
      }
    }
    release();
    return () -> then.apply(received(worker, communities, few, resolution));
  }

  void release() {
    memory.release();
  }
}
