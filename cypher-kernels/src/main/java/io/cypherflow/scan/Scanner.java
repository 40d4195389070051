package io.cypherflow.scan;

import static io.cypherflow.embedding.Embeddings.ID_ENTRY;

import io.cypherflow.eval.CurrentRow;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.eval.Inputs;
import io.cypherflow.eval.RowWriter;
import io.cypherflow.kernel.Output;
import io.cypherflow.physical.Layout;
import io.cypherflow.physical.ScanRequest;
import io.cypherflow.plan.LogicalOperator.Scan;
import io.cypherflow.plan.LogicalOperator.ScanEdges;
import io.cypherflow.query.Attribute;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.QueryGraph.QueryEdge;
import io.cypherflow.scan.ElementCursor.Id;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Selects an element, projects it and builds its row, in one step. */
public final class Scanner implements ElementHandler {
  private final ScanRequest request;
  private final Map<String, Boolean> accepted = new HashMap<>();

  private final CurrentRow ids;
  private final Evaluator predicate;

  /** Null if the ids are the whole row. */
  private final @Nullable RowWriter writer;

  /**
   * Which of the element's ids each entry holds: first the row's, then those only the test reads.
   */
  private final Id[] forwards;

  private final Id[] backwards;
  private final boolean filters;
  private final boolean decodes;

  private final boolean bothWays;
  private final boolean onlyLoops;

  private @Nullable String lastLabel;
  private boolean lastAccepted;

  @SuppressWarnings("NullAway.Init") // Set before anything reads it.
  private ElementCursor element;

  public Scanner(ScanRequest request) {
    this.request = request;
    Scan scan = request.scan();
    QueryEdge edge = scan instanceof ScanEdges edges ? edges.edge() : null;
    FieldReader fields = new FieldReader(() -> element, edge != null, request.lossy());
    onlyLoops = edge != null && edge.source().equals(edge.target());
    bothWays = edge != null && !edge.directed();

    Inputs inputs = new Inputs();
    Set<Column> entries = new LinkedHashSet<>(request.layout().ids());
    Set<Column> read = Expressions.columns(scan.predicate());
    read.addAll(request.layout().values());
    for (Column column : read) {
      if (column instanceof Attribute attribute) {
        inputs.defineLoaded(attribute, fields.of(attribute.field()));
      } else {
        entries.add(column);
      }
    }
    forwards = roles(entries, edge, Id.SOURCE, Id.TARGET);
    backwards = roles(entries, edge, Id.TARGET, Id.SOURCE);
    Layout layout = Layout.of(entries);
    ids = inputs.addRow(layout);
    filters = !scan.predicate().equals(Expressions.TRUE);
    decodes = read.stream().anyMatch(Attribute.class::isInstance);
    predicate = inputs.compile(scan.predicate());
    writer = layout.equals(request.layout()) ? null : inputs.writer(request.layout());
  }

  private static Id[] roles(Set<Column> entries, @Nullable QueryEdge edge, Id left, Id right) {
    return entries.stream()
        .map(
            it ->
                edge == null || it.equals(edge.edge())
                    ? Id.OWN
                    : it.equals(edge.source()) ? left : right)
        .toArray(Id[]::new);
  }

  @Override
  public void scan(ElementCursor current, Output out) {
    if (!accepts(current.label())) {
      return;
    }
    element = current;
    boolean loop = (onlyLoops || bothWays) && current.id(Id.SOURCE).equals(current.id(Id.TARGET));
    if (loop || !onlyLoops) {
      emit(forwards, out);
    }
    if (bothWays && !loop && !onlyLoops) {
      emit(backwards, out);
    }
  }

  @SuppressWarnings("ReferenceEquality") // A reader gives one string for a run of equal labels.
  private boolean accepts(String label) {
    if (label != lastLabel) {
      lastAccepted = accepted.computeIfAbsent(label, request::accepts);
      lastLabel = label;
    }
    return lastAccepted;
  }

  private void emit(Id[] roles, Output out) {
    byte[] entries = new byte[roles.length * ID_ENTRY];
    for (int i = 0; i < roles.length; i++) {
      element.writeId(roles[i], entries, i * ID_ENTRY);
    }
    if (decodes && !out.mayKeep(entries)) {
      return;
    }
    ids.set(entries);
    if (!filters || predicate.holds()) {
      out.collect(writer == null ? entries : writer.write());
    }
  }
}
