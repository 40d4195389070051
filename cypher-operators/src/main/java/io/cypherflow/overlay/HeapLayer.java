package io.cypherflow.overlay;

import static java.util.Objects.requireNonNull;

import io.cypherflow.Edge;
import io.cypherflow.Element;
import io.cypherflow.ElementId;
import io.cypherflow.Vertex;
import io.cypherflow.change.ElementImage;
import io.cypherflow.change.Product;
import io.cypherflow.flow.Chain;
import io.cypherflow.flow.Flows;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.scan.ElementPass;
import io.cypherflow.scan.ItemScanner;
import io.cypherflow.scan.PassAround;
import io.cypherflow.scan.Selection;
import io.cypherflow.scan.Split;
import io.cypherflow.source.ImageCursor;
import io.cypherflow.update.WriteStep;
import io.cypherflow.values.Kind;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.flink.api.java.CollectionEnvironment;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.jspecify.annotations.Nullable;

/**
 * The images of many small steps, in the client's memory. Each takes the place of its element's
 * last, so a long script makes no deep dataflow. They can be taken back until they are committed.
 */
public final class HeapLayer {
  private final ImageTable vertices = new ImageTable();
  private final ImageTable edges = new ImageTable();

  /** The elements of lower layers that it has or had an image of. */
  private final Set<Element> covered = new HashSet<>();

  private final Deque<Replaced> uncommitted = new ArrayDeque<>();

  /** What the statements of an open transaction have committed, the latest first. */
  private @Nullable Deque<Replaced> sinceSavepoint;

  private final Map<Kind, Set<String>> labels = new EnumMap<>(Kind.class);
  private final Set<String> keys = new LinkedHashSet<>();
  private boolean relabels;
  private long bytes;

  private record Replaced(ElementImage image, @Nullable ElementImage old) {}

  private ImageTable table(Kind kind) {
    return kind == Kind.VERTEX ? vertices : edges;
  }

  private static Element reference(Kind kind, ElementId id) {
    return kind == Kind.VERTEX ? new Vertex(id) : new Edge(id);
  }

  public void add(StepLayer step, HeldOutput output) {
    relabels |= step.relabels();
    step.keys().forEach(keys::add);
    for (Product product : List.of(Product.VERTICES, Product.EDGES)) {
      output.forEach(
          product,
          row -> {
            ElementImage image = ElementImage.read(row);
            ElementImage old = table(image.kind()).put(image.id(), image);
            labels.computeIfAbsent(image.kind(), unused -> new HashSet<>()).add(image.label());
            uncommitted.push(new Replaced(image, old));
            bytes += row.length - (old == null ? 0 : old.toBytes().length);
            if (old == null && step.step() instanceof WriteStep.Edit) {
              covered.add(reference(image.kind(), image.id()));
            }
          });
    }
  }

  public boolean mayHave(Selection wanted) {
    return labels.getOrDefault(wanted.kind(), Set.of()).stream().anyMatch(wanted::accepts);
  }

  /** The latest image of each element that has changed since the last commit. */
  public Stream<ElementImage> uncommitted() {
    Set<Element> seen = new HashSet<>();
    return uncommitted.stream()
        .map(Replaced::image)
        .filter(image -> seen.add(reference(image.kind(), image.id())));
  }

  public void commit() {
    uncommitted()
        .filter(ElementImage::isDeleted)
        .forEach(image -> table(image.kind()).put(image.id(), null));
    if (sinceSavepoint != null) {
      uncommitted.descendingIterator().forEachRemaining(sinceSavepoint::push);
    }
    uncommitted.clear();
  }

  public void rollBack() {
    undo(uncommitted);
  }

  public void setSavepoint() {
    sinceSavepoint = new ArrayDeque<>();
  }

  /** Ends the savepoint. With {@code undone}, all that was committed since is taken back. */
  public void endSavepoint(boolean undone) {
    if (undone) {
      undo(requireNonNull(sinceSavepoint));
    }
    sinceSavepoint = null;
  }

  private void undo(Deque<Replaced> log) {
    for (Replaced last : log) {
      table(last.image.kind()).put(last.image.id(), last.old);
      bytes -= last.image.toBytes().length - (last.old == null ? 0 : last.old.toBytes().length);
      if (last.old == null) {
        covered.remove(reference(last.image.kind(), last.image.id()));
      }
    }
    log.clear();
  }

  public Collection<ElementImage> images(Kind kind) {
    return table(kind).all();
  }

  public long bytes() {
    return bytes;
  }

  /** It as a layer for one job, which must have ended before it is changed again. */
  public Layer view(KeyPushdown pushdown) {
    return new Layer() {
      @Override
      public @Nullable Chain scan(
          ExecutionEnvironment environment, ElementPass pass, List<DataSet<byte[]>> broadcasts) {
        List<ElementImage> wanted =
            mayHave(pass) ? wanted(pushdown.narrow(table(pass.kind()), pass), pass) : List.of();
        if (wanted.isEmpty()) {
          return null;
        }
        return environment instanceof CollectionEnvironment
            ? inPlace(wanted, environment, pass, broadcasts)
            : ImageCursor.scan(
                HeldOutput.of(Product.ROWS, wanted.stream().map(ElementImage::toBytes))
                    .read(environment, Product.ROWS),
                pass,
                broadcasts);
      }

      @Override
      public ElementPass below(
          ExecutionEnvironment environment, ElementPass pass, List<DataSet<byte[]>> broadcasts) {
        return covered.isEmpty() ? pass : without(covered, pass);
      }

      @Override
      public Stream<String> keys() {
        return keys.stream();
      }

      @Override
      public boolean relabels() {
        return relabels;
      }

      @Override
      public long bytes() {
        return bytes;
      }
    };
  }

  private static List<ElementImage> wanted(Stream<ElementImage> images, Selection selection) {
    Map<String, Boolean> accepted = new HashMap<>();
    return images
        .filter(image -> accepted.computeIfAbsent(image.label(), selection::accepts))
        .toList();
  }

  /** That environment never serializes a function. */
  private static Chain inPlace(
      List<ElementImage> images,
      ExecutionEnvironment environment,
      ElementPass pass,
      List<DataSet<byte[]>> broadcasts) {
    Split all = reader -> images.forEach(image -> reader.accept(new ImageCursor(image)));
    return Chain.overOne(Flows.of(environment, List.of(new byte[0])))
        .then(pass.name(), task -> new ItemScanner(item -> all, pass.open(task)), broadcasts, null);
  }

  private static ElementPass without(Set<Element> covered, ElementPass pass) {
    return PassAround.filtering(
        pass,
        task ->
            element -> !covered.contains(reference(pass.kind(), element.id(ElementCursor.Id.OWN))));
  }
}
