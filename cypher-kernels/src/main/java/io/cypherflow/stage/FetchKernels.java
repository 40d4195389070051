package io.cypherflow.stage;

import static io.cypherflow.embedding.Embeddings.ID_ENTRY;
import static java.util.Objects.requireNonNull;

import io.cypherflow.Element;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.eval.Cell;
import io.cypherflow.eval.CurrentRow;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.eval.Inputs;
import io.cypherflow.eval.RowWriter;
import io.cypherflow.kernel.CoGroupKernel;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.PairKernel;
import io.cypherflow.kernel.RowKey;
import io.cypherflow.physical.Key;
import io.cypherflow.physical.Physical;
import io.cypherflow.physical.Stage;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Values;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * The kernels that load the elements inside a column.
 *
 * <pre>
 * request = digest of the column's value, id entry of one element in it
 * answer  = the same digest, the element's row
 * </pre>
 */
final class FetchKernels {
  private static final int DIGEST = 16;
  static final RowKey SENDER = RowKey.range(0, DIGEST);
  static final RowKey ELEMENT = RowKey.range(DIGEST, ID_ENTRY);

  private FetchKernels() {}

  static RowKey digest(Key.Digest key) {
    RowKey content = RowKey.of(key.layout(), List.of(key.column()), List.of());
    return new RowKey(DIGEST, () -> digestOf(content.open()));
  }

  private static UnaryOperator<byte[]> digestOf(UnaryOperator<byte[]> content) {
    try {
      MessageDigest sha = MessageDigest.getInstance("SHA-256");
      return row -> Arrays.copyOf(sha.digest(content.apply(row)), DIGEST);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java platform has SHA-256", e);
    }
  }

  static Kernel ask(Stage.AskForElements stage) {
    Inputs inputs = new Inputs();
    CurrentRow current = inputs.addRow(stage.sender().layout());
    Evaluator value = inputs.compile(stage.sender().column());
    UnaryOperator<byte[]> digest = digest(stage.sender()).open();
    return (row, out) -> {
      current.set(row);
      Set<Element> elements = new HashSet<>();
      Values.forEachElement(value.evaluate(), elements::add);
      byte[] sender = digest.apply(row);
      for (Element element : elements) {
        if (Kind.of(element) == stage.kind()) {
          byte[] request = Arrays.copyOf(sender, DIGEST + ID_ENTRY);
          Embeddings.writeEntry(request, DIGEST, element.id().high(), element.id().low());
          out.collect(request);
        }
      }
    };
  }

  static PairKernel answer(boolean requestIsLeft) {
    return (left, rightOrNull, out) -> {
      byte[] right = requireNonNull(rightOrNull);
      out.collect(
          new ByteSink()
              .write(requestIsLeft ? left : right, 0, DIGEST)
              .write(requestIsLeft ? right : left)
              .toArray());
    };
  }

  static CoGroupKernel fill(Physical.Filling filling) {
    Inputs answer = new Inputs();
    CurrentRow currentAnswer = answer.addRow(filling.elements());
    Evaluator element = answer.compile(filling.fetch().loaded());
    Inputs inputs = new Inputs();
    CurrentRow current = inputs.addRow(filling.input());
    Evaluator value = inputs.compile(filling.fetch().source());
    Cell filled = new Cell();
    inputs.defineLoaded(filling.fetch().target(), filled);
    RowWriter writer = inputs.writer(filling.output());
    return (rows, answers, out) -> {
      Map<Element, Element> loaded = new HashMap<>();
      for (byte[] bytes : answers) {
        currentAnswer.set(Arrays.copyOfRange(bytes, DIGEST, bytes.length));
        Element found = (Element) requireNonNull(element.evaluate());
        loaded.put(found, found);
      }
      for (byte[] row : rows) {
        current.set(row);
        filled.set(
            Values.replaceElements(
                value.evaluate(), reference -> loaded.getOrDefault(reference, reference)));
        out.collect(writer.write());
      }
    };
  }
}
