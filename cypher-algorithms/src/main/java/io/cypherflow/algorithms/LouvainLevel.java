package io.cypherflow.algorithms;

import static java.util.Objects.requireNonNull;

import io.cypherflow.values.Seeds;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * One shard's part in Louvain's method. Nodes move between communities in sweeps of three rounds:
 *
 * <pre>
 * total:  each community sums the degrees of its members, and tells them
 * tell:   each node tells its neighbours its community and that sum
 * move:   a node joins the community that gains the most modularity
 * </pre>
 *
 * All move at once, so two would swap for ever if each did not first toss a coin. When none wants
 * to move, a last sweep makes each community a node of the next level. Nodes and communities have
 * the handle of one of their vertices.
 */
final class LouvainLevel {
  private static final int MOST_SWEEPS = 32;
  private static final int MOST_LEVELS = 16;

  /** Weights are rounded to so many parts of the heaviest, so that their sums are exact. */
  private static final double PARTS = 0x1p24;

  /** The places in {@link #common}, which all shards agree on. */
  private static final int HEAVIEST = 0;

  private static final int ALL_DEGREES = 1;
  private static final int LEVEL = 2;
  private static final int SWEEP = 3;
  private static final int CONTRACTING = 4;

  private final Shard shard;
  private final ShardWriter outbox;
  private final long[] common;
  private final long[] nodeOfVertex;

  /** {@link VertexIndex#NONE} where there is no node. */
  private final long[] community;

  private final long[] degree;

  /** Of the community with this handle, or negative if it has no members. */
  private final long[] total;

  /** Of the node's community. */
  private final long[] ownTotal;

  LouvainLevel(Shard shard) {
    this.shard = shard;
    outbox = shard.outbox();
    int size = shard.size();
    List<long[]> state =
        shard.inbox().has(Channel.STATE)
            ? shard.saved()
            : List.of(
                new long[CONTRACTING + 1],
                shard.handles(),
                shard.handles(),
                new long[size],
                new long[size],
                new long[size]);
    common = state.get(0);
    nodeOfVertex = state.get(1);
    community = state.get(2);
    degree = state.get(3);
    total = state.get(4);
    ownTotal = state.get(5);
  }

  long[] nodeOfVertex() {
    return nodeOfVertex;
  }

  boolean round() {
    boolean goesOn = true;
    if (shard.round() == 1) {
      start();
    } else if (shard.round() % 3 == 2) {
      goesOn = sumCommunities();
    } else if (shard.round() % 3 == 0) {
      tell();
    } else {
      moveOrContract();
    }
    shard.save(common, nodeOfVertex, community, degree, total, ownTotal);
    return goesOn;
  }

  private void start() {
    // The bits of floats that are not negative sort as the floats do.
    shard
        .inbox()
        .read(
            Channel.NEWS,
            message -> common[HEAVIEST] = Math.max(common[HEAVIEST], message.readLong()));
    shard.forEachArc(arc -> degree[arc.source] += rounded(arc));
    long sum = Arrays.stream(degree).sum();
    outbox.tellAll(news -> news.writeLong(sum));
    join();
  }

  private long rounded(Arc arc) {
    return Math.round(arc.weight / Double.longBitsToDouble(common[HEAVIEST]) * PARTS);
  }

  private void join() {
    for (int i = 0; i < community.length; i++) {
      if (community[i] != VertexIndex.NONE) {
        outbox
            .toVertex(Channel.MEMBERS, community[i])
            .writeLong(shard.handle(i))
            .writeLong(degree[i]);
      }
    }
  }

  private boolean sumCommunities() {
    shard
        .inbox()
        .read(Channel.ANSWERS, message -> nodeOfVertex[message.readInt()] = message.readLong());
    if (shard.round() == 2) {
      common[ALL_DEGREES] = shard.sumOfNews();
    }
    boolean settled = common[SWEEP] > 0 && shard.sumOfNews() == 0;
    if ((settled && common[SWEEP] == 1) || common[LEVEL] == MOST_LEVELS) {
      return false;
    }
    common[CONTRACTING] = settled || common[SWEEP] == MOST_SWEEPS ? 1 : 0;
    Arrays.fill(total, -1);
    shard
        .inbox()
        .read(
            Channel.MEMBERS,
            message -> {
              int index = message.readInt();
              message.skip(Long.BYTES);
              total[index] = Math.max(0, total[index]) + message.readLong();
            });
    shard
        .inbox()
        .read(
            Channel.MEMBERS,
            message -> {
              int index = message.readInt();
              outbox.toVertex(Channel.TOTALS, message.readLong()).writeLong(total[index]);
              message.skip(Long.BYTES);
            });
    Votes.in(shard, Channel.LINKS)
        .forEach(
            (index, other, weight) ->
                Votes.send(shard, Channel.LINKS, shard.handle(index), other, weight));
    return true;
  }

  private void tell() {
    shard.inbox().read(Channel.TOTALS, message -> ownTotal[message.readInt()] = message.readLong());
    if (common[LEVEL] == 0) {
      shard.forEachArc(arc -> tell(arc.source, arc.target, (double) rounded(arc)));
    }
    Votes.in(shard, Channel.LINKS).forEach(this::tell);
    if (common[CONTRACTING] == 0) {
      shard.keep(Channel.LINKS);
      return;
    }
    for (int i = 0; i < nodeOfVertex.length; i++) {
      outbox.toVertex(Channel.QUESTIONS, nodeOfVertex[i]).writeLong(shard.handle(i));
    }
  }

  private void tell(int node, long neighbour, double weight) {
    if (neighbour != shard.handle(node)) {
      Votes.send(shard, Channel.OFFERS, neighbour, community[node], weight)
          .writeLong(ownTotal[node]);
    }
  }

  private void moveOrContract() {
    Votes votes = new Votes();
    Map<Long, Long> totals = new HashMap<>();
    shard
        .inbox()
        .read(Channel.OFFERS, message -> totals.put(votes.read(message), message.readLong()));
    if (common[CONTRACTING] == 0) {
      move(votes, totals);
    } else {
      contract(votes);
    }
    join();
  }

  private void move(Votes votes, Map<Long, Long> totals) {
    double[] staying = new double[community.length];
    double[] bestGain = new double[community.length];
    long[] best = community.clone();
    Arrays.fill(bestGain, Double.NEGATIVE_INFINITY);
    votes.forEach(
        (node, other, weight) -> {
          double gain = weight - expected(node, requireNonNull(totals.get(other)));
          if (other == community[node]) {
            staying[node] = weight;
          } else if (gain > bestGain[node]) {
            bestGain[node] = gain;
            best[node] = other;
          }
        });
    long[] restless = {0};
    for (int node = 0; node < community.length; node++) {
      if (bestGain[node] > staying[node] - expected(node, ownTotal[node] - degree[node])) {
        restless[0]++;
        if (Seeds.derive(shard.handle(node), shard.round()) < 0) {
          community[node] = best[node];
        }
      }
    }
    outbox.tellAll(news -> news.writeLong(restless[0]));
    shard.keep(Channel.LINKS);
    common[SWEEP]++;
  }

  /** The weight between a node and a community if edges fell at random. */
  private double expected(int node, long communityTotal) {
    return (double) degree[node]
        * (double) communityTotal
        / (double) Math.max(1, common[ALL_DEGREES]);
  }

  private void contract(Votes votes) {
    votes.forEach(
        (node, other, weight) -> {
          if (other != community[node]) {
            Votes.send(shard, Channel.LINKS, community[node], other, weight);
          }
        });
    shard
        .inbox()
        .read(
            Channel.QUESTIONS,
            message -> {
              int node = message.readInt();
              outbox.toVertex(Channel.ANSWERS, message.readLong()).writeLong(community[node]);
            });
    Arrays.setAll(community, i -> total[i] < 0 ? VertexIndex.NONE : shard.handle(i));
    Arrays.setAll(degree, i -> Math.max(0, total[i]));
    common[LEVEL]++;
    common[SWEEP] = 0;
  }
}
