package io.cypherflow.source;

import static java.util.Objects.requireNonNull;

import io.cypherflow.ElementId;
import io.cypherflow.change.ElementImage;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.flow.Branches;
import io.cypherflow.flow.Chain;
import io.cypherflow.flow.Flows;
import io.cypherflow.kernel.Opener;
import io.cypherflow.kernel.RowKey;
import io.cypherflow.memory.Page;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.scan.ElementHandler;
import io.cypherflow.scan.ElementPass;
import io.cypherflow.scan.PassAround;
import io.cypherflow.scan.RepeatedKeys;
import io.cypherflow.scan.Selection;
import io.cypherflow.table.LookupTable;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Kind;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;

/**
 * The scans of a {@link KeyedSource}. Each first waits for the check of its keys and for its
 * aliases, which are broadcast to it.
 *
 * @param withUnmatched whether it also gives the edges that the source drops
 */
record KeyedScan(
    ExecutionEnvironment environment, KeyedSource source, int tasks, boolean withUnmatched) {
  /** Whether the source's splits alone do not give these elements. */
  boolean isNeededFor(Selection wanted) {
    return source.dropsUnmatched() || !source.unchecked(wanted, tasks).isEmpty();
  }

  /** A query looks for both ends of its edges itself. */
  private boolean drops(Selection wanted) {
    return wanted.kind() == Kind.EDGE
        && source.dropsUnmatched()
        && wanted.acceptsDangling()
        && !withUnmatched;
  }

  Chain scan(ElementPass pass, List<DataSet<byte[]>> broadcasts) {
    if (!drops(pass) && !source.repeats(pass)) {
      return read(pass, broadcasts);
    }
    Chain images = read(ImageCursor.capturing(pass, source.defaultGraph()), List.of());
    DataSet<byte[]> kept = drops(pass) ? withEnd(1, withEnd(0, images.build())) : distinct(images);
    return ImageCursor.scan(Branches.of(Chain.over(kept)).read(), pass, broadcasts);
  }

  /**
   * One image of each vertex. Keys that are equal may be spelled differently, and the least wins.
   */
  private static DataSet<byte[]> distinct(Chain images) {
    Chain fewer =
        images.then(
            "Drop recent repeats",
            task -> {
              ByteBuffer[] recent = new ByteBuffer[1 << 16];
              return (image, out) -> {
                ByteBuffer bytes = ByteBuffer.wrap(image);
                int slot = bytes.hashCode() & (recent.length - 1);
                if (!bytes.equals(recent[slot])) {
                  recent[slot] = image.length < 256 ? bytes : null;
                  out.collect(image);
                }
              };
            });
    return Flows.group(
        fewer.build(),
        new RowKey(
            Embeddings.ID_BYTES,
            () -> image -> new ByteSink().writeId(ElementImage.read(image).id()).toArray()),
        "Keep distinct keys",
        () ->
            (same, out) -> {
              byte[] least = null;
              for (byte[] image : same) {
                least = least == null || Arrays.compare(image, least) < 0 ? image : least;
              }
              out.collect(requireNonNull(least));
            });
  }

  private Chain read(ElementPass pass, List<DataSet<byte[]>> given) {
    List<DataSet<byte[]>> broadcasts = new ArrayList<>(given);
    Reading aliases = source.aliases(pass, tasks);
    Reading unchecked = source.unchecked(pass, tasks);
    int input = given.size();
    if (!aliases.isEmpty()) {
      broadcasts.add(packed(aliases));
    }
    if (!unchecked.isEmpty()) {
      broadcasts.add(verdict(unchecked));
    }
    Opener<ElementHandler> opener =
        aliases.isEmpty()
            ? pass
            : PassAround.filtering(
                pass, task -> resolving(task.broadcast(input, LookupTable::new)));
    return source.elements(pass, tasks).scan(environment, pass.name(), opener, broadcasts);
  }

  private DataSet<byte[]> packed(Reading aliases) {
    return aliases
        .scan(
            environment,
            "Read references",
            task ->
                (alias, out) ->
                    out.collect(
                        new ByteSink()
                            .writeId(alias.id(ElementCursor.Id.OWN))
                            .writeId(alias.id(ElementCursor.Id.TARGET))
                            .toArray()),
            List.of())
        .then(
            "Pack",
            task ->
                new LookupTable.Packer(
                    RowKey.range(0, Embeddings.ID_BYTES).open(),
                    RowKey.range(Embeddings.ID_BYTES, Embeddings.ID_BYTES).open()))
        .build();
  }

  /** An alias that no vertex has stays, as the id of no vertex. */
  private static Predicate<ElementCursor> resolving(LookupTable aliases) {
    UnaryOperator<ElementId> vertices =
        alias -> {
          long entry = aliases.first(new ByteSink().writeId(alias).toArray());
          return entry == 0 ? alias : Embeddings.readId(aliases.row(entry), 0);
        };
    return edge -> {
      ((KeyedSource.AliasedEdge) edge).resolveBy(vertices);
      return true;
    };
  }

  /** No rows, or a failure. */
  private DataSet<byte[]> verdict(Reading vertices) {
    int receivers = tasks;
    DataSet<byte[]> runs =
        vertices
            .scan(environment, "Find sorted keys", task -> RepeatedKeys.runs(), List.of())
            .build();
    Opener<Boolean> unsorted =
        task ->
            task.broadcast(
                0,
                (pages, arena) -> !RepeatedKeys.areApart(pages.stream().map(Page::bytes).toList()));
    DataSet<byte[]> hashes =
        vertices
            .scanIf(
                unsorted,
                environment,
                "Hash keys",
                task -> RepeatedKeys.sender(receivers),
                List.of(runs))
            .build();
    DataSet<byte[]> suspects =
        Flows.flatMap(Flows.deliver(hashes), "Compare keys", RepeatedKeys::finder);
    Opener<Set<Long>> known =
        task ->
            task.broadcast(
                0, (pages, arena) -> RepeatedKeys.hashes(pages.stream().map(Page::bytes).toList()));
    Chain reports =
        vertices.scanIf(
            task -> !known.open(task).isEmpty(),
            environment,
            "Find repeated keys",
            task -> RepeatedKeys.witness(known.open(task)),
            List.of(suspects));
    return Flows.group(
        reports.build(), null, "Refuse repeated keys", () -> (all, out) -> RepeatedKeys.judge(all));
  }

  /** Those of the edges' images whose source (0) or target (1) is a vertex. */
  private DataSet<byte[]> withEnd(int end, DataSet<byte[]> images) {
    DataSet<byte[]> vertices =
        source
            .elements(() -> Kind.VERTEX, tasks)
            .scan(
                environment,
                "Read ids",
                task ->
                    (vertex, out) ->
                        out.collect(
                            new ByteSink().writeId(vertex.id(ElementCursor.Id.OWN)).toArray()),
                List.of())
            .build();
    RowKey id =
        new RowKey(
            Embeddings.ID_BYTES,
            () ->
                image ->
                    new ByteSink().writeId(ElementImage.read(image).ends().get(end)).toArray());
    return Flows.coGroup(
        images,
        id,
        vertices,
        RowKey.range(0, Embeddings.ID_BYTES),
        "Drop unmatched references",
        () ->
            (edges, found, out) -> {
              if (found.iterator().hasNext()) {
                edges.forEach(out::collect);
              }
            });
  }
}
