package io.cypherflow.traversal;

import static java.util.Objects.requireNonNull;

import io.cypherflow.Edge;
import io.cypherflow.Element;
import io.cypherflow.GraphPath;
import io.cypherflow.Vertex;
import io.cypherflow.eval.Cell;
import io.cypherflow.eval.CurrentRow;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.eval.Inputs;
import io.cypherflow.eval.RowWriter;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.physical.Stage;
import io.cypherflow.plan.Hop;
import io.cypherflow.query.QueryGraph.QueryEdge;
import io.cypherflow.query.Variable;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.scan.FieldReader;
import io.cypherflow.stored.Runs;
import io.cypherflow.stored.StoreView;
import io.cypherflow.syntax.Labels;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Values;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Gives the elements inside a column their data: a vertex through the directory, a path's edge
 * through its ends.
 */
public final class ElementFinder implements Kernel {
  private final StoreView store;
  private final boolean ofEdges;
  private final Runs edges;
  private final int[] numbers = new int[Frame.EDGE_WIDTH];
  private final NumberedElement found;
  private final Evaluator loaded;
  private final CurrentRow current;
  private final Evaluator source;
  private final Cell target = new Cell();
  private final RowWriter writer;

  public ElementFinder(Stage.LoadElements stage, StoreView store) {
    Variable element = stage.fetch().loaded().variable();
    this.store = store;
    ofEdges = element.type().is(Kind.EDGE);
    edges =
        store.runs(
            Hop.of(
                new QueryEdge(element, element, element, false, Labels.any()), element, Map.of()));
    found = new NumberedElement(store, numbers, 0, ofEdges);
    loaded =
        new FieldReader(() -> found, ofEdges, stage.lossy()).of(stage.fetch().loaded().field());
    Inputs inputs = new Inputs();
    current = inputs.addRow(stage.input());
    source = inputs.compile(stage.fetch().source());
    inputs.defineLoaded(stage.fetch().target(), target);
    writer = inputs.writer(stage.output());
  }

  @Override
  public void handle(byte[] row, Output out) {
    current.set(row);
    Object value = source.evaluate();
    if (!ofEdges) {
      target.set(
          Values.replaceElements(
              value, element -> element instanceof Vertex vertex ? load(vertex) : element));
    } else if (value instanceof GraphPath path) {
      target.set(
          new GraphPath(
              path.vertices(),
              IntStream.range(0, path.edges().size())
                  .mapToObj(
                      i ->
                          load(
                              path.edges().get(i),
                              path.vertices().get(i),
                              path.vertices().get(i + 1)))
                  .toList()));
    } else {
      target.set(value);
    }
    out.collect(writer.write());
  }

  private int numberOf(Vertex vertex) {
    return store.vertices().numberOf(vertex.id());
  }

  private Element load(Vertex vertex) {
    numbers[0] = numberOf(vertex);
    return numbers[0] == Frame.NULL ? vertex : (Element) requireNonNull(loaded.evaluate());
  }

  private Edge load(Edge edge, Vertex one, Vertex other) {
    int from = numberOf(one);
    int to = numberOf(other);
    for (edges.openTo(from, to); edges.next(); ) {
      for (int at = edges.find(to); edges.leadsTo(at, to); at++) {
        Frame.setEdge(numbers, 0, edges, at, from, to);
        if (found.id(ElementCursor.Id.OWN).equals(edge.id())) {
          return (Edge) requireNonNull(loaded.evaluate());
        }
      }
    }
    throw new IllegalStateException(
        "The store has no edge " + edge.id() + " between its neighbours in a path");
  }
}
