package io.cypherflow.algorithms;

import static java.util.Objects.requireNonNull;

import io.cypherflow.Edge;
import io.cypherflow.ElementId;
import io.cypherflow.GraphPath;
import io.cypherflow.Vertex;
import io.cypherflow.embedding.ByteSource;
import io.cypherflow.kernel.Output;
import io.cypherflow.lowering.ProcedureFlow;
import io.cypherflow.values.ByteSink;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;

/**
 * Follows the steps that {@link CheapestPaths} has noted, from each wanted vertex back to the
 * source.
 */
record PathTracing() implements ShardProgram.Reporting {
  @Override
  public boolean round(Shard shard) {
    shard.keep(Channel.STATE);
    shard.keep(Channel.RESULTS);
    shard.toItself(Channel.BEGUN);
    if (shard.inbox().has(Channel.BEGUN) && !shard.inbox().has(Channel.QUESTIONS)) {
      return false;
    }
    Map<CheapestPaths.Place, CheapestPaths.Way> ways = CheapestPaths.waysIn(shard);
    if (!shard.inbox().has(Channel.BEGUN)) {
      ways.forEach(
          (place, way) -> {
            ElementId target = place.call().target();
            if (target == null || target.equals(shard.ids().get(place.index()))) {
              stepBack(
                  shard, place, way, new ByteSink().writeLong(Double.doubleToLongBits(way.cost())));
            }
          });
    }
    shard
        .inbox()
        .read(
            Channel.QUESTIONS,
            message -> {
              CheapestPaths.Place place = CheapestPaths.Place.read(message);
              stepBack(
                  shard,
                  place,
                  requireNonNull(ways.get(place)),
                  new ByteSink().write(message.readSized()));
            });
    return true;
  }

  /** A trace is the cost, and then the vertices and edges from the end on. */
  private static void stepBack(
      Shard shard, CheapestPaths.Place place, CheapestPaths.Way way, ByteSink trace) {
    trace.writeId(shard.ids().get(place.index()));
    ByteSink message =
        way.hops() == 0
            ? shard.toItself(Channel.RESULTS)
            : shard.outbox().toVertex(Channel.QUESTIONS, way.previous());
    message
        .writeSized(place.call().row())
        .writeSized((way.hops() == 0 ? trace : trace.writeId(way.edge())).toArray());
  }

  @Override
  public void report(Shard shard, Output out) {
    shard
        .inbox()
        .read(
            Channel.RESULTS,
            message -> {
              byte[] call = message.readSized();
              ByteSource trace = new ByteSource(message.readSized(), 0);
              double cost = Double.longBitsToDouble(trace.readLong());
              Vertex end = new Vertex(trace.readId());
              Deque<Vertex> vertices = new ArrayDeque<>(List.of(end));
              Deque<Edge> edges = new ArrayDeque<>();
              while (trace.hasMore()) {
                edges.push(new Edge(trace.readId()));
                vertices.push(new Vertex(trace.readId()));
              }
              out.collect(
                  ProcedureFlow.row(
                      call,
                      List.of(
                          end, cost, new GraphPath(List.copyOf(vertices), List.copyOf(edges)))));
            });
  }
}
