package io.cypherflow.change;

import io.cypherflow.aggregate.SortedShuffle;
import io.cypherflow.embedding.ByteSource;
import io.cypherflow.embedding.ValueCodec;
import io.cypherflow.eval.Cell;
import io.cypherflow.eval.CurrentRow;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.eval.Inputs;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.physical.Layout;
import io.cypherflow.query.Assignment;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Field;
import io.cypherflow.scan.KeySpelling;
import io.cypherflow.syntax.Statement;
import io.cypherflow.update.WriteStep;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Decimals;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Type;
import io.cypherflow.values.Values;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Applies the changes that {@link EditRequests} have sent to an element, in order. */
public final class ElementEditor implements SortedShuffle.Reader {
  private final WriteStep.Edit step;
  private final StepWriter writer = new StepWriter();
  private final List<BiFunction<byte[], ElementImage, @Nullable Object>> values;
  private final AssumptionWatch assumptions;

  private final KeySpelling keys;

  private ElementEditor(WriteStep.Edit step, KeySpelling keys, boolean lossy) {
    this.keys = keys;
    this.step = step;
    values = step.changes().stream().map(change -> value(change.assignment(), lossy)).toList();
    assumptions = new AssumptionWatch(step);
  }

  /** With {@code lossy}, a decimal that no float holds is rounded where a value reads it. */
  public static Kernel of(WriteStep.Edit step, KeySpelling keys, boolean lossy) {
    ElementEditor editor = new ElementEditor(step, keys, lossy);
    return SortedShuffle.receiver(editor.writer, editor);
  }

  private static BiFunction<byte[], ElementImage, @Nullable Object> value(
      Assignment assignment, boolean lossy) {
    Layout columns = EditRequests.columnsFor(assignment);
    if (columns == null) {
      return (bytes, image) -> ValueCodec.decode(bytes);
    }
    Inputs inputs = new Inputs();
    CurrentRow row = inputs.addRow(columns);
    Cell self = inputs.addCell(WriteStep.Change.SELF);
    List<Field.Loaded> read = new ArrayList<>();
    Expressions.contains(
        assignment.value(),
        part -> part instanceof Expr.Access access && !read.add(access.field().needs()));
    Predicate<String> isRead =
        key ->
            read.stream()
                .anyMatch(it -> it.allKeys() || it.keys().stream().anyMatch(key::equalsIgnoreCase));
    Evaluator value = inputs.compile(assignment.value());
    return (bytes, image) -> {
      row.set(bytes);
      self.set(
          image.toElement(
              (key, held) ->
                  Decimals.read(
                      key, held, lossy || !isRead.test(key), () -> "the element " + image.id())));
      return value.evaluate();
    };
  }

  @Override
  public void read(Iterator<ByteSource> contents, Output out) {
    ByteSource first = contents.next();
    if (first.readByte() != EditRequests.IMAGE) {
      return;
    }
    ElementImage image = ElementImage.read(first);
    assumptions.reset();
    while (contents.hasNext()) {
      Cancellation.check();
      ByteSource content = contents.next();
      int tag = content.readByte();
      if (tag == EditRequests.IMAGE) {
        throw Errors.data(
            "Two elements have the id "
                + image.id()
                + ", so a change could mean either. Remove one from the graph's source.");
      }
      int change = content.readCount();
      byte[] serial = content.readSized();
      if (tag == EditRequests.ASSUMPTION) {
        assumptions.check(change, content.readCount(), serial);
      } else {
        assumptions.watch(image, change, serial, () -> apply(image, change, content));
      }
    }
    writer.add(image, out);
  }

  private void apply(ElementImage image, int change, ByteSource content) {
    Assignment assignment = step.changes().get(change).assignment();
    if (image.isDeleted()) {
      // As in Neo4j, a change to what has been deleted is passed over.
      return;
    }
    Object key = ValueCodec.read(content);
    Object value = values.get(change).apply(content.readSized(), image);
    switch (assignment.effect()) {
      case SET_PROPERTY -> {
        if (!(key instanceof String name)) {
          throw Errors.expected("A key", Type.STRING, key);
        }
        set(image, name, value);
      }
      case ADD_PROPERTIES ->
          PropertyRules.map("SET +=", value).forEach((name, item) -> set(image, name, item));
      case REPLACE_PROPERTIES -> replace(image, PropertyRules.map("SET =", value));
      case ADD_LABELS, REMOVE_LABELS -> relabel(image, assignment, PropertyRules.labels(value));
      case DELETE -> {
        image.delete();
        writer.summary.add(
            image,
            image.kind() == Kind.VERTEX
                ? ChangeSummary.Count.VERTICES_DELETED
                : ChangeSummary.Count.EDGES_DELETED,
            1);
      }
    }
  }

  private Set<String> touched(ElementImage image) {
    return writer.summary.touch(image.kind(), image.label());
  }

  private void set(ElementImage image, String written, @Nullable Object value) {
    PropertyRules.checkAssigned(written, value);
    String key = image.spelled(written, keys);
    if (value != null || image.properties().containsKey(key)) {
      image.set(key, PropertyRules.stored(value));
      touched(image).add(key);
      writer.summary.add(ChangeSummary.Count.PROPERTIES_SET, 1);
    }
  }

  private void replace(ElementImage image, Map<String, @Nullable Object> properties) {
    Set<String> dropped = new HashSet<>(image.properties().keySet());
    properties.keySet().forEach(key -> dropped.remove(image.spelled(key, keys)));
    dropped.forEach(key -> set(image, key, null));
    properties.forEach((key, value) -> set(image, key, value));
  }

  private void relabel(ElementImage image, Assignment assignment, List<String> names) {
    Set<String> labels = new LinkedHashSet<>(Values.labels(image.label()));
    int before = labels.size();
    boolean adds = assignment.effect() == Statement.Effect.ADD_LABELS;
    if (adds ? labels.addAll(names) : labels.removeAll(names)) {
      writer.summary.touch(image.kind(), image.label());
      image.setLabels(List.copyOf(labels));
      touched(image).addAll(image.properties().keySet());
      writer.summary.add(
          adds ? ChangeSummary.Count.LABELS_ADDED : ChangeSummary.Count.LABELS_REMOVED,
          Math.abs(labels.size() - before));
    }
  }
}
