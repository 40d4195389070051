package io.cypherflow.change;

import io.cypherflow.CypherException;
import io.cypherflow.Edge;
import io.cypherflow.ElementId;
import io.cypherflow.ErrorKind;
import io.cypherflow.Vertex;
import io.cypherflow.embedding.ByteSource;
import io.cypherflow.eval.Cell;
import io.cypherflow.eval.CurrentRow;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.eval.Inputs;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.physical.Layout;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Variable;
import io.cypherflow.scan.KeySpelling;
import io.cypherflow.stage.RowKernels;
import io.cypherflow.syntax.Labels;
import io.cypherflow.update.WriteStep;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Seeds;
import io.cypherflow.values.Type;
import io.cypherflow.values.Values;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes the new elements of a row, for {@code CREATE}, for {@code MERGE} and for a construction.
 */
public final class Creator {
  /** Who creates. */
  enum Purpose {
    CREATE,
    MERGE,
    /** It leaves out an edge that lacks an end, and keeps an element in a property as its id. */
    CONSTRUCT
  }

  private record Template(
      Variable element,
      Cell cell,
      String label,
      List<Evaluator> ends,
      Evaluator properties,
      boolean dynamic) {}

  private final List<Template> templates = new ArrayList<>();
  private final Purpose purpose;
  private final KeySpelling keys;

  /** Adds the new elements' variables to the inputs. */
  Creator(List<Clause.Creation> creations, Inputs inputs, Purpose purpose, KeySpelling keys) {
    this.keys = keys;
    this.purpose = purpose;
    for (Clause.Creation creation : creations) {
      templates.add(
          new Template(
              creation.element(),
              inputs.addCell(creation.element()),
              String.join(":", creation.labels()),
              creation instanceof Clause.CreateEdge edge
                  ? List.of(inputs.compile(edge.source()), inputs.compile(edge.target()))
                  : List.of(),
              inputs.compile(creation.properties()),
              creation.dynamic()));
    }
  }

  /** The kernel of a step, whose elements are to be in these graphs. */
  public static Kernel of(WriteStep.Create step, byte[] graphs, KeySpelling keys) {
    SlotRow current = new SlotRow(step.input());
    Creator creator = new Creator(step.creations(), current.inputs, Purpose.CREATE, keys);
    UnaryOperator<byte[]> rows = step.output() == null ? null : current.writer(step.output());
    StepWriter writer = new StepWriter();
    return new Kernel() {
      @Override
      public void handle(byte[] row, Output out) {
        current.set(row);
        creator.create(
            Seeds.id(step.seed(), current.serial()), graphs, image -> writer.addNew(image, out));
        if (rows != null) {
          writer.handle(rows.apply(current.serial()), out);
        }
      }

      @Override
      public void finish(Output out) {
        writer.finish(out);
      }
    };
  }

  /** Gives the images of one kind for rows that end with the id of their graph. */
  public static Kernel constructing(List<Clause.Creation> creations, Layout layout, Kind kind) {
    Inputs inputs = new Inputs();
    CurrentRow current = inputs.addRow(layout);
    Creator creator = new Creator(creations, inputs, Purpose.CONSTRUCT, KeySpelling.EXACT);
    return (row, out) -> {
      current.set(row);
      ElementId graph = RowKernels.graphOf(row);
      creator.create(
          graph,
          new ByteSink().writeId(graph).toArray(),
          image -> {
            if (image.kind() == kind) {
              out.collect(image.toBytes());
            }
          });
    };
  }

  /**
   * An element's id follows from that of its row, so all operators and all attempts agree on it.
   */
  public static ElementId id(ElementId row, Variable element) {
    return new ElementId(row.high(), row.low() + 1 + element.id());
  }

  void create(ElementId row, byte[] graphs, Consumer<ElementImage> out) {
    for (Template template : templates) {
      ElementId id = id(row, template.element);
      bind(template, id);
      List<ElementId> ends = ends(template);
      if (ends.size() == template.ends.size()) {
        Object properties = template.properties.evaluate();
        String label = template.label;
        if (template.dynamic) {
          Map<String, @Nullable Object> rest =
              new LinkedHashMap<>(PropertyRules.map(purpose.name(), properties));
          label = label(template, Values.list(rest.remove(Labels.COMPUTED)));
          properties = rest;
        }
        ElementImage image = new ElementImage(id, ends, label, graphs, keys.ignoresCase());
        setProperties(image, properties);
        out.accept(image);
      }
    }
  }

  private static String label(Template template, List<@Nullable Object> computed) {
    if (template.ends.isEmpty()) {
      return Stream.concat(
              Values.labels(template.label).stream(), PropertyRules.labels(computed).stream())
          .distinct()
          .collect(Collectors.joining(":"));
    } else if (computed.size() != 1) {
      throw Errors.expected("A new edge", "one type", computed);
    }
    return String.valueOf(computed.get(0));
  }

  private List<ElementId> ends(Template template) {
    List<ElementId> ids = new ArrayList<>(template.ends.size());
    for (Evaluator end : template.ends) {
      Object value = end.evaluate();
      if (value instanceof Vertex vertex) {
        ids.add(vertex.id());
      } else if (value != null) {
        throw Errors.expected("An edge's end", Type.VERTEX, value);
      } else if (purpose != Purpose.CONSTRUCT) {
        throw new CypherException(
            ErrorKind.SEMANTIC_ERROR,
            purpose
                + " cannot make an edge of the type "
                + template.label
                + ", since one of its ends is null. Filter such rows out.");
      }
    }
    return ids;
  }

  private void setProperties(ElementImage image, @Nullable Object values) {
    if (values == null && purpose == Purpose.CONSTRUCT) {
      return;
    }
    PropertyRules.map(purpose.name(), values)
        .forEach(
            (key, value) -> {
              if (purpose == Purpose.MERGE) {
                PropertyRules.checkMerged(key, value);
              } else if (purpose == Purpose.CREATE) {
                PropertyRules.check(key, value);
              }
              image.set(
                  image.spelled(key, keys),
                  purpose == Purpose.CONSTRUCT ? value : PropertyRules.stored(value));
            });
  }

  /** Has the variables stand for elements that are there already. Takes an id for each. */
  void bind(byte[] ids) {
    ByteSource in = new ByteSource(ids, 0);
    templates.forEach(template -> bind(template, in.readId()));
  }

  private static void bind(Template template, ElementId id) {
    template.cell.set(template.ends.isEmpty() ? new Vertex(id) : new Edge(id));
  }
}
