package io.cypherflow.algorithms;

import static java.util.Objects.requireNonNull;

import io.cypherflow.ElementId;
import io.cypherflow.Vertex;
import io.cypherflow.embedding.ByteSource;
import io.cypherflow.flow.Flows;
import io.cypherflow.kernel.PerTask;
import io.cypherflow.kernel.ShuffleWriter;
import io.cypherflow.lowering.ProcedureFlow;
import io.cypherflow.values.ByteSink;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.ToIntFunction;
import org.apache.flink.api.java.DataSet;

/**
 * Bellman and Ford's search, for all calls at once. Once a call's target is reached, every shard is
 * told the cost, and follows nothing dearer. Each vertex notes only the step that led to it, which
 * {@link PathTracing} follows back.
 */
record CheapestPaths() implements ShardProgram {
  /** A vertex in the search of one call. */
  record Place(int index, PathCall call) {
    static Place read(ByteSource message) {
      return new Place(message.readInt(), PathCall.read(message));
    }
  }

  /** The best way so far. The source's has no hops, and its edge means nothing. */
  record Way(double cost, int hops, long previous, ElementId edge) {
    /** Hops count, so that edges without weight lead in no circle. */
    static final Comparator<Way> ORDER =
        Comparator.comparingDouble(Way::cost)
            .thenComparingInt(Way::hops)
            .thenComparing(Way::edge, VertexIds.ORDER);

    static Way read(ByteSource message) {
      return new Way(
          Double.longBitsToDouble(message.readLong()),
          message.readInt(),
          message.readLong(),
          message.readId());
    }

    void send(ShardWriter outbox, Channel channel, long vertex, PathCall call) {
      outbox
          .toVertex(channel, vertex)
          .writeSized(call.row())
          .writeLong(Double.doubleToLongBits(cost))
          .writeInt(hops)
          .writeLong(previous)
          .writeId(edge);
    }
  }

  static ProcedureFlow flow(Sharding sharding) {
    return (graph, calls) -> {
      int shards = ShardRounds.shardsOf(graph);
      PerTask<ToIntFunction<ElementId>> placement = sharding.placement(graph, shards);
      DataSet<byte[]> starts =
          Flows.flatMap(
              calls,
              "Start the searches",
              () -> {
                ToIntFunction<ElementId> shardOf = placement.create();
                return (call, out) -> {
                  if (ProcedureFlow.argumentsIn(call).get(0) instanceof Vertex source) {
                    out.collect(
                        ShuffleWriter.single(
                            Channel.CALLS.tag(),
                            shardOf.applyAsInt(source.id()),
                            new ByteSink().writeId(source.id()).writeSized(call).toArray()));
                  }
                };
              });
      DataSet<byte[]> searched =
          ShardRounds.withArcs(
              sharding.blocks(graph, shards).union(starts),
              shards,
              sharding.procedure(),
              new CheapestPaths());
      return ShardRounds.report(
          ShardRounds.withoutArcs(searched, shards, "Trace the paths", new PathTracing()),
          shards,
          new PathTracing());
    };
  }

  static Map<Place, Way> waysIn(Shard shard) {
    Map<Place, Way> ways = new HashMap<>();
    shard.inbox().read(Channel.STATE, message -> ways.put(Place.read(message), Way.read(message)));
    return ways;
  }

  @Override
  public boolean round(Shard shard) {
    Map<PathCall, Double> bounds = new HashMap<>();
    shard
        .inbox()
        .read(
            Channel.NEWS,
            message ->
                bounds.merge(
                    PathCall.read(message),
                    Double.longBitsToDouble(message.readLong()),
                    Math::min));
    bounds.forEach((call, cost) -> writeBound(shard.toItself(Channel.NEWS), call, cost));
    Map<Place, Way> better = improve(shard);
    Map<Integer, List<Place>> frontier = new HashMap<>();
    better.forEach(
        (place, way) -> {
          if (shard.ids().get(place.index).equals(place.call.target())) {
            shard.outbox().tellAll(news -> writeBound(news, place.call, way.cost));
          } else {
            frontier.computeIfAbsent(place.index, index -> new ArrayList<>()).add(place);
          }
        });
    if (frontier.isEmpty()) {
      return false;
    }
    shard.forEachArc(
        arc -> {
          for (Place place : frontier.getOrDefault(arc.source, List.of())) {
            Way way = requireNonNull(better.get(place));
            double cost = way.cost + arc.weight;
            if (!bounds.containsKey(place.call) || cost < bounds.get(place.call)) {
              new Way(cost, way.hops + 1, shard.handle(arc.source), arc.edge())
                  .send(shard.outbox(), Channel.OFFERS, arc.target, place.call);
            }
          }
        });
    return true;
  }

  private static void writeBound(ByteSink news, PathCall call, double cost) {
    news.writeSized(call.row()).writeLong(Double.doubleToLongBits(cost));
  }

  /** Saves the best ways, and gives those that are new. */
  private static Map<Place, Way> improve(Shard shard) {
    Map<Place, Way> offered = new HashMap<>();
    Map<ElementId, List<PathCall>> calls = new HashMap<>();
    shard
        .inbox()
        .read(
            Channel.CALLS,
            message ->
                calls
                    .computeIfAbsent(message.readId(), source -> new ArrayList<>())
                    .add(PathCall.read(message)));
    for (int index = 0; !calls.isEmpty() && index < shard.size(); index++) {
      ElementId source = shard.ids().get(index);
      for (PathCall call : calls.getOrDefault(source, List.of())) {
        offered.put(new Place(index, call), new Way(0, 0, VertexIndex.NONE, source));
      }
    }
    shard
        .inbox()
        .read(
            Channel.OFFERS,
            message ->
                offered.merge(
                    Place.read(message), Way.read(message), BinaryOperator.minBy(Way.ORDER)));
    if (offered.isEmpty()) {
      shard.keep(Channel.STATE);
      return offered;
    }
    shard
        .inbox()
        .read(
            Channel.STATE,
            message -> {
              Place place = Place.read(message);
              Way known = Way.read(message);
              Way offer = offered.get(place);
              if (offer == null || known.cost <= offer.cost) {
                offered.remove(place);
                known.send(shard.outbox(), Channel.STATE, shard.handle(place.index), place.call);
              }
            });
    offered.forEach(
        (place, way) ->
            way.send(shard.outbox(), Channel.STATE, shard.handle(place.index), place.call));
    return offered;
  }
}
