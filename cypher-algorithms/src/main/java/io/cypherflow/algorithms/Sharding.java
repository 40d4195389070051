package io.cypherflow.algorithms;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.cypherflow.CypherException;
import io.cypherflow.ElementId;
import io.cypherflow.flow.Chain;
import io.cypherflow.flow.WorkItems;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.PerTask;
import io.cypherflow.kernel.Task;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.scan.ElementHandler;
import io.cypherflow.scan.ElementPass;
import io.cypherflow.scan.Schema;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.source.ImageCursor;
import io.cypherflow.stored.StoreAccess;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Spelling;
import io.cypherflow.values.Values;
import java.io.Serializable;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.ToIntFunction;
import org.apache.flink.api.java.DataSet;
import org.jspecify.annotations.Nullable;

/**
 * Cuts the part of a graph that an algorithm sees into shards, and numbers its vertices.
 *
 * <pre>
 * scans:              vertex -> its shard      edge -> its target's shard
 * number the targets:                          edge -> its source's shard
 * number the sources:                          arcs -> the shards that they leave
 * </pre>
 *
 * An edge is dropped where one of its ends is not found. A store spares all this: see {@link
 * StoredShards}.
 *
 * @param labels null for all, like the types
 * @param seed the key of an integer that each vertex starts with, as {@link Channel#STATE}
 * @param namesEdges whether arcs have their edge's id
 * @param byIds whether shards and indexes must follow from the ids, even on a store. An algorithm
 *     that breaks ties by them then finds the same in a store as in the files it was made from.
 */
record Sharding(
    String procedure,
    @Nullable List<String> labels,
    @Nullable List<String> types,
    AlgorithmSettings.Direction direction,
    @Nullable String weight,
    @Nullable String seed,
    boolean namesEdges,
    boolean byIds)
    implements Serializable {

  static Sharding of(
      AlgorithmSettings settings, AlgorithmSettings.Direction direction, boolean namesEdges) {
    return new Sharding(
        settings.procedure(),
        settings.names("labels"),
        settings.names("types"),
        direction,
        settings.propertyKey("weight"),
        settings.propertyKey("seed"),
        namesEdges,
        false);
  }

  Sharding followingIds() {
    return new Sharding(procedure, labels, types, direction, weight, seed, namesEdges, true);
  }

  /** Tells the shard of a vertex. */
  PerTask<ToIntFunction<ElementId>> placement(FlinkGraph graph, int shards) {
    StoreAccess store = byIds ? null : graph.store();
    return () ->
        store == null
            ? id -> VertexIndex.shardOf(id, shards)
            : new StoredShards(this, store.create(), shards)::shardOf;
  }

  DataSet<byte[]> blocks(FlinkGraph graph, int shards) {
    Schema known = graph.schema();
    if (known != null) {
      requireNames(known);
      requireKey("weight", weight, known.edges(), known.ignoresKeyCase());
      requireKey("seed", seed, known.vertices(), known.ignoresKeyCase());
    }
    boolean listsNames = known == null && (labels != null || types != null);
    StoreAccess store = byIds ? null : graph.store();
    if (store != null) {
      return Chain.overWork(new WorkItems(graph.environment(), shards))
          .then(
              "Read the shards for " + procedure,
              task -> new StoredShards(this, store.create(), shards))
          .build();
    }
    DataSet<byte[]> scanned =
        graph
            .scan(ImageCursor.only(new Pass(this, Kind.VERTEX, shards, listsNames)))
            .build()
            .union(
                graph
                    .scan(ImageCursor.only(new Pass(this, Kind.EDGE, shards, listsNames)))
                    .build());
    return ShardRounds.step(
        ShardRounds.step(scanned, shards, "Number the targets", this::numberTargets),
        shards,
        "Number the sources",
        this::numberSources);
  }

  /** A name with a slip in it would select nothing, and the result would still look plausible. */
  private void requireNames(Schema known) {
    requireAll("labels", "label", labels, known.labels());
    requireAll("types", "edge type", types, known.edges().keySet());
  }

  private void requireKey(
      String setting, @Nullable String key, Map<String, Set<String>> byLabel, boolean ignoresCase) {
    Set<String> keys =
        new TreeSet<>(ignoresCase ? String.CASE_INSENSITIVE_ORDER : Comparator.naturalOrder());
    byLabel.values().forEach(keys::addAll);
    requireAll(setting, "property", key == null ? null : List.of(key), keys);
  }

  private void requireAll(
      String setting, String noun, @Nullable List<String> names, Set<String> known) {
    for (String name : names == null ? List.<String>of() : names) {
      if (!known.contains(name)) {
        throw Errors.argument(
            ("`"
                    + setting
                    + "` of "
                    + procedure
                    + " names `"
                    + name
                    + "`, but the graph has no "
                    + noun
                    + " of that name. "
                    + Spelling.hint(name, known))
                .strip());
      }
    }
  }

  /**
   * A scan for the shards.
   *
   * @param listsNames whether it also sends each label that it meets to one shard, which checks the
   *     settings against them
   */
  private record Pass(Sharding sharding, Kind kind, int shards, boolean listsNames)
      implements ElementPass {
    @Override
    public String name() {
      return "Scan for " + sharding.procedure;
    }

    @Override
    public boolean accepts(String label) {
      return listsNames || isWanted(label);
    }

    private boolean isWanted(String label) {
      return kind == Kind.VERTEX
          ? sharding.hasVertices(label)
          : sharding.types == null || sharding.types.contains(label);
    }

    @Override
    public boolean acceptsEnds(String source, String target) {
      return listsNames || (sharding.hasVertices(source) && sharding.hasVertices(target));
    }

    @Override
    public ElementHandler open(Task task) {
      return new ElementHandler() {
        private final Map<String, Boolean> wanted = new HashMap<>();
        private @Nullable ShardWriter outbox;

        @Override
        public void scan(ElementCursor element, Output out) {
          outbox = outbox == null ? new ShardWriter(shards, out) : outbox;
          if (listsNames && !wanted.containsKey(element.label())) {
            wanted.put(element.label(), isWanted(element.label()));
            outbox
                .toOwner(Channel.NAMES, new ElementId(0, 0))
                .writeByte(kind == Kind.VERTEX ? 0 : 1)
                .writeSized(element.label().getBytes(UTF_8));
          }
          if (listsNames && !requireNonNull(wanted.get(element.label()))) {
            return;
          } else if (kind == Kind.VERTEX) {
            sharding.sendVertex(element, outbox);
          } else {
            sharding.sendEdge(element, outbox);
          }
        }

        @Override
        public void flush(Output out) {
          if (outbox != null) {
            outbox.flush();
            outbox = null;
          }
        }
      };
    }
  }

  private boolean hasVertices(String label) {
    return labels == null || !Collections.disjoint(labels, Values.labels(label));
  }

  private void sendVertex(ElementCursor vertex, ShardWriter outbox) {
    ElementId id = vertex.id(ElementCursor.Id.OWN);
    ByteSink message = outbox.toOwner(Channel.RAW_VERTICES, id);
    if (seed != null) {
      if (!(vertex.property(seed) instanceof Long first)) {
        throw Errors.argument(
            "The seed `"
                + seed
                + "` of "
                + procedure
                + " must be an integer, but the vertex "
                + id
                + " has "
                + Errors.describe(vertex.property(seed))
                + hint(seed, vertex));
      }
      message.writeLong(first);
    }
  }

  /** A bad weight is an error only if both ends are found, so its message goes along. */
  private void sendEdge(ElementCursor edge, ShardWriter outbox) {
    Object value = weight == null ? Long.valueOf(1) : edge.property(weight);
    double number = asWeight(value);
    ByteSink message =
        outbox
            .toOwner(Channel.RAW_EDGES, edge.id(ElementCursor.Id.TARGET))
            .writeId(edge.id(ElementCursor.Id.SOURCE));
    Arc.writeDetails(message, false, number, namesEdges ? edge.id(ElementCursor.Id.OWN) : null);
    if (Double.isNaN(number)) {
      message.writeSized(
          (describe(edge.label(), edge.id(ElementCursor.Id.OWN), value)
                  + hint(requireNonNull(weight), edge))
              .getBytes(UTF_8));
    }
  }

  private static String hint(String key, ElementCursor element) {
    String hint =
        element.property(key) != null ? "" : Spelling.hint(key, element.properties().keySet());
    return hint.isEmpty() ? "" : ". " + hint;
  }

  /** NaN if the value cannot be one. */
  static double asWeight(@Nullable Object value) {
    return value instanceof Number given
            && given.doubleValue() >= 0
            && Double.isFinite(given.doubleValue())
        ? given.doubleValue()
        : Double.NaN;
  }

  static String describe(String type, ElementId edge, @Nullable Object weight) {
    return "the " + type + " edge " + edge + " has " + Errors.describe(weight);
  }

  CypherException badWeight(String fault) {
    return Errors.argument(
        "The weight `"
            + weight
            + "` of "
            + procedure
            + " must be a finite number that is not negative, but "
            + fault);
  }

  private void numberTargets(ShardReader inbox, ShardWriter outbox) {
    Schema met = new Schema(false);
    inbox.read(
        Channel.NAMES,
        message -> {
          message.readId();
          met.add(
              message.readByte() == 0 ? Kind.VERTEX : Kind.EDGE, message.readString(), List.of());
        });
    if (!met.vertices().isEmpty()) {
      requireNames(met);
    }
    Map<ElementId, Long> seeds = new TreeMap<>(VertexIds.ORDER);
    inbox.read(
        Channel.RAW_VERTICES,
        message -> seeds.put(message.readId(), seed == null ? 0 : message.readLong()));
    if (seeds.isEmpty()) {
      return;
    }
    Shard shard = new Shard(0, VertexIds.of(seeds.keySet()), inbox, outbox);
    shard.meetIn(0);
    if (seed != null) {
      shard.save(seeds.values().stream().mapToLong(Long::longValue).toArray());
    }
    Arc arc = new Arc();
    inbox.read(
        Channel.RAW_EDGES,
        message -> {
          int target = shard.ids().indexOf(message.readId());
          ElementId source = message.readId();
          arc.readDetails(message);
          byte[] fault = Double.isNaN(arc.weight) ? message.readSized() : null;
          if (target >= 0) {
            ByteSink sent =
                outbox.toOwner(Channel.RAW_EDGES, source).writeLong(shard.handle(target));
            arc.writeDetails(sent, false);
            if (fault != null) {
              sent.writeSized(fault);
            }
          }
        });
  }

  private void numberSources(ShardReader inbox, ShardWriter outbox) {
    Shard shard = Shard.open(inbox, outbox);
    if (shard == null) {
      return;
    }
    shard.meetIn(0);
    shard.keep(Channel.STATE);
    Arc arc = new Arc();
    inbox.read(
        Channel.RAW_EDGES,
        message -> {
          int source = shard.ids().indexOf(message.readId());
          long target = message.readLong();
          arc.readDetails(message);
          String fault = Double.isNaN(arc.weight) ? message.readString() : null;
          if (source < 0) {
            return;
          } else if (fault != null) {
            throw badWeight(fault);
          }
          if (direction != AlgorithmSettings.Direction.IN) {
            arc.writeDetails(
                outbox.toVertex(Channel.ARCS, shard.handle(source)).writeLong(target), false);
          }
          if (direction != AlgorithmSettings.Direction.OUT) {
            arc.writeDetails(
                outbox.toVertex(Channel.ARCS, target).writeLong(shard.handle(source)), true);
          }
        });
  }
}
