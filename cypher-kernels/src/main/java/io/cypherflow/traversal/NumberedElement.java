package io.cypherflow.traversal;

import static java.util.Objects.requireNonNull;

import io.cypherflow.Edge;
import io.cypherflow.Element;
import io.cypherflow.ElementId;
import io.cypherflow.Vertex;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.path.Trail;
import io.cypherflow.query.Field;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.scan.ElementCursor.Id;
import io.cypherflow.scan.FieldReader;
import io.cypherflow.stored.StoreView;
import io.cypherflow.stored.StoredRow;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The vertex or edge that some of a match's numbers stand for at the moment. */
final class NumberedElement implements ElementCursor {
  private static final int MAX_NOTED = 100_000;

  private final StoreView store;
  private final int[] numbers;
  private final int slot;
  private final boolean isEdge;
  private final StoredRow row = new StoredRow();

  NumberedElement(StoreView store, int[] numbers, int slot, boolean isEdge) {
    this.store = store;
    this.numbers = numbers;
    this.slot = slot;
    this.isEdge = isEdge;
  }

  /** Reads a trail's elements with this data, or else as references. */
  static Trail.Elements loading(
      StoreView store,
      Field.@Nullable Loaded vertices,
      Field.@Nullable Loaded edges,
      boolean lossy) {
    return (numbers, place, isEdge) -> {
      NumberedElement element = new NumberedElement(store, numbers, place, isEdge);
      Field.Loaded data = isEdge ? edges : vertices;
      return data == null
          ? element.reference()
          : (Element)
              requireNonNull(new FieldReader(() -> element, isEdge, lossy).of(data).evaluate());
    };
  }

  Element reference() {
    return isEdge ? new Edge(id(Id.OWN)) : new Vertex(id(Id.OWN));
  }

  private void find() {
    if (isEdge) {
      store.findEdge(
          numbers[slot + Frame.TABLE],
          numbers[slot + Frame.SOURCE],
          numbers[slot + Frame.PLACE],
          row);
    } else {
      store.vertices().find(numbers[slot], row);
    }
  }

  @Override
  public ElementId id(Id id) {
    if (id == Id.OWN) {
      find();
    } else {
      store.vertices().find(numbers[slot + (id == Id.SOURCE ? Frame.SOURCE : Frame.TARGET)], row);
    }
    ElementId found = row.id();
    Map<ElementId, List<ElementId>> noted = isEdge && id == Id.OWN ? store.endsOfEdges() : null;
    if (noted != null && noted.size() < MAX_NOTED) {
      noted.put(found, List.of(id(Id.SOURCE), id(Id.TARGET)));
    }
    return found;
  }

  @Override
  public void writeId(Id id, byte[] out, int entry) {
    ElementId found = id(id);
    Embeddings.writeEntry(out, entry, found.high(), found.low());
  }

  @Override
  public String label() {
    return isEdge
        ? store.typeOf(
            numbers[slot + Frame.TABLE],
            numbers[slot + Frame.SOURCE],
            numbers[slot + Frame.PLACE],
            row)
        : store.vertices().labelOf(numbers[slot]);
  }

  @Override
  public @Nullable Object property(String key) {
    find();
    return row.chunk.property(key, row.number);
  }

  @Override
  public Map<String, Object> properties() {
    find();
    return row.chunk.properties(row.number);
  }
}
