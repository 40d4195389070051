package io.cypherflow.change;

import io.cypherflow.Edge;
import io.cypherflow.Element;
import io.cypherflow.GraphPath;
import io.cypherflow.Vertex;
import io.cypherflow.aggregate.SortedShuffle;
import io.cypherflow.embedding.ValueCodec;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.eval.Inputs;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.physical.Layout;
import io.cypherflow.query.Assignment;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Statement;
import io.cypherflow.update.WriteStep;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import io.cypherflow.values.OrderKey;
import io.cypherflow.values.Type;
import io.cypherflow.values.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Turns rows into messages to the elements that they change. Each element's image goes to the same
 * place, and comes first.
 *
 * <pre>
 * content = IMAGE, the image
 *         | CHANGE, its index, serial, key, the value or else the columns that it is computed from
 *         | ASSUMPTION, its change's index, serial, its own index
 * </pre>
 */
public final class EditRequests {
  static final int IMAGE = 0;
  static final int CHANGE = 1;
  static final int ASSUMPTION = 2;

  private final WriteStep.Edit step;
  private final SlotRow current;
  private final SortedShuffle messages;
  private final Evaluator item;
  private final List<Compiled> changes = new ArrayList<>();

  /** One change, ready for a row. It has no value to evaluate if that reads the element itself. */
  private record Compiled(
      int index,
      Statement.Effect effect,
      Evaluator condition,
      Evaluator target,
      Evaluator key,
      Supplier<byte[]> value,
      List<Evaluator> assumed) {}

  private EditRequests(WriteStep.Edit step, int tasks) {
    this.step = step;
    current = new SlotRow(step.input());
    messages = new SortedShuffle(tasks);
    Inputs inputs = current.inputs;
    WriteStep.Items items = step.items();
    item = inputs.compile(items == null ? Expressions.NULL : items.serial());
    for (WriteStep.Change change : step.changes()) {
      Assignment it = change.assignment();
      Layout columns = columnsFor(it);
      changes.add(
          new Compiled(
              changes.size(),
              it.effect(),
              inputs.compile(it.condition()),
              inputs.compile(it.target()),
              inputs.compile(it.key()),
              columns == null ? encoded(inputs.compile(it.value())) : inputs.writer(columns)::write,
              change.assumed().stream()
                  .map(assumption -> inputs.compile(assumption.elements()))
                  .toList()));
    }
  }

  private static Supplier<byte[]> encoded(Evaluator value) {
    return () -> ValueCodec.REFERENCES.encode(value.evaluate());
  }

  /** What a message carries of its row, if the value reads the element itself. */
  static @Nullable Layout columnsFor(Assignment assignment) {
    Set<Variable> read = Expressions.variables(assignment.value());
    return read.remove(WriteStep.Change.SELF) ? Layout.of(read) : null;
  }

  /** Gives the {@link DeleteSet}'s key of each element that a row changes. */
  public static Kernel targets(WriteStep.Edit step) {
    EditRequests requests = new EditRequests(step, 1);
    return (row, out) -> {
      requests.current.set(row);
      for (Compiled change : requests.changes) {
        if (change.condition.holds()) {
          forEachTarget(change, element -> out.collect(keyOf(element)));
        }
      }
    };
  }

  private static void forEachTarget(Compiled change, Consumer<Element> visitor) {
    Object target = change.target.evaluate();
    boolean deletes = change.effect == Statement.Effect.DELETE;
    if (target instanceof Vertex || (target instanceof Edge && !change.effect.isOnLabels())) {
      visitor.accept((Element) target);
    } else if (deletes && target instanceof GraphPath path) {
      path.vertices().forEach(visitor);
      path.edges().forEach(visitor);
    } else if (target != null) {
      throw Errors.expected(
          deletes ? "DELETE" : "SET or REMOVE",
          change.effect.isOnLabels() ? Type.VERTEX : Type.ELEMENT,
          target);
    }
  }

  private static byte[] keyOf(Element element) {
    return DeleteSet.key(Kind.of(element), element.id());
  }

  public static Kernel sender(WriteStep.Edit step, int tasks) {
    EditRequests requests = new EditRequests(step, tasks);
    return requests.messages.sender(requests::send);
  }

  private void send(byte[] row, Output out) {
    current.set(row);
    for (Compiled change : changes) {
      if (change.condition.holds()) {
        forEachTarget(
            change,
            element -> {
              ByteSink content = start(element, CHANGE, change);
              ValueCodec.REFERENCES.write(change.key.evaluate(), content);
              content.writeSized(change.value.get());
              messages.send(out);
            });
        for (int i = 0; i < change.assumed.size(); i++) {
          int index = i;
          Values.forEachElement(
              change.assumed.get(i).evaluate(),
              element -> {
                start(element, ASSUMPTION, change).writeVarLong(index);
                messages.send(out);
              });
        }
      }
    }
  }

  private ByteSink start(Element element, int tag, Compiled change) {
    byte[] serial = current.serial();
    ByteSink order = messages.to(keyOf(element)).writeByte(tag);
    WriteStep.Items items = step.items();
    if (items != null) {
      OrderKey.write(item.evaluate(), order);
      order.writeInt(items.turns().get(change.index));
    } else {
      order.writeInt(step.rowByRow() ? 0 : change.index);
    }
    order.write(serial).writeInt(change.index);
    return messages.content().writeByte(tag).writeVarLong(change.index).writeSized(serial);
  }

  /** Takes the images of the elements that the edit covers. */
  public static Kernel imageSender(int tasks) {
    SortedShuffle messages = new SortedShuffle(tasks);
    return messages.sender(
        (bytes, out) -> {
          ElementImage image = ElementImage.read(bytes);
          messages.to(DeleteSet.key(image.kind(), image.id())).writeByte(IMAGE);
          messages.content().writeByte(IMAGE).write(bytes);
          messages.send(out);
        });
  }
}
