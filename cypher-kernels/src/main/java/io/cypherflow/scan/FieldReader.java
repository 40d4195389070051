package io.cypherflow.scan;

import static java.util.Objects.requireNonNull;

import io.cypherflow.Edge;
import io.cypherflow.Element;
import io.cypherflow.ElementId;
import io.cypherflow.Vertex;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.query.Field;
import io.cypherflow.scan.ElementCursor.Id;
import io.cypherflow.values.Decimals;
import io.cypherflow.values.Values;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads attributes from the element that a cursor is at. */
public final class FieldReader {
  private final Supplier<ElementCursor> cursor;
  private final boolean isEdge;
  private final Map<String, List<String>> labelLists = new HashMap<>();

  private final boolean lossy;
  private final Supplier<String> place;

  /** With {@code lossy}, a decimal that no float holds is rounded instead of refused. */
  public FieldReader(Supplier<ElementCursor> cursor, boolean isEdge, boolean lossy) {
    this.lossy = lossy;
    this.place = () -> cursor.get().place();
    this.cursor = cursor;
    this.isEdge = isEdge;
  }

  public Evaluator of(Field field) {
    if (field instanceof Field.Key property) {
      String key = property.key();
      return () -> Decimals.read(key, cursor.get().property(key), lossy, place);
    } else if (field instanceof Field.GraphOfCopy) {
      return () -> cursor.get().graphOfCopy().toString();
    } else if (field.isOfLabel()) {
      Map<String, @Nullable Object> byLabel = new HashMap<>();
      return () ->
          byLabel.computeIfAbsent(cursor.get().label(), label -> field.read(withOnly(label)));
    }
    Field.Loaded needs = field.needs();
    return () -> field.read(load(cursor.get(), needs));
  }

  private Element withOnly(String label) {
    ElementId none = new ElementId(0, 0);
    return isEdge
        ? new Edge(none, label, new Vertex(none), new Vertex(none), Map.of())
        : new Vertex(none, Values.labels(label), Map.of());
  }

  private Element load(ElementCursor element, Field.Loaded needs) {
    Map<String, Object> properties = needs.allKeys() ? element.properties() : Map.of();
    if (!needs.keys().isEmpty()) {
      properties = new TreeMap<>(properties);
    }
    for (String key : needs.keys()) {
      Object value = element.property(key);
      if (value != null) {
        properties.put(key, value);
      }
    }
    if (Decimals.areIn(properties)) {
      properties = new TreeMap<>(properties);
      properties.replaceAll(
          (key, value) -> requireNonNull(Decimals.read(key, value, lossy, place)));
    }
    ElementId id = element.id(Id.OWN);
    return isEdge
        ? new Edge(
            id,
            element.label(),
            new Vertex(element.id(Id.SOURCE)),
            new Vertex(element.id(Id.TARGET)),
            properties)
        : new Vertex(id, labelLists.computeIfAbsent(element.label(), Values::labels), properties);
  }
}
