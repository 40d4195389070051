package io.cypherflow.mapping;

import io.cypherflow.ElementId;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.input.Origin;
import io.cypherflow.scan.KeyedVertex;
import io.cypherflow.source.KeyedSource;
import io.cypherflow.tables.RowElement;
import io.cypherflow.tables.TableRow;
import io.cypherflow.values.Errors;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The vertex or edge that a row is, or one of the vertex's aliases. */
final class MappedElement implements RowElement, KeyedVertex, KeyedSource.AliasedEdge {
  private final ElementRule rule;
  private final Origin places;
  private final @Nullable KeySpace alias;

  /** An edge's source and target, or the alias. */
  private final ElementId[] found = new ElementId[2];

  private UnaryOperator<ElementId> vertexOfAlias = UnaryOperator.identity();

  @SuppressWarnings("NullAway.Init") // Set before anything reads it.
  private TableRow row;

  /** With an alias, that is its own id, and the vertex is its target. */
  MappedElement(ElementRule rule, Origin places, @Nullable KeySpace alias) {
    this.rule = rule;
    this.places = places;
    this.alias = alias;
  }

  @Override
  public boolean moveTo(TableRow next) {
    row = next;
    for (int i = 0; i < (alias != null ? 1 : rule.ends().size()); i++) {
      ElementId id = (alias != null ? alias : rule.ends().get(i).reference()).id(row);
      if (id == null) {
        return false;
      }
      found[i] = id;
    }
    return !rule.distinct() || Objects.requireNonNull(rule.key()).id(row) != null;
  }

  @Override
  public void resolveBy(UnaryOperator<ElementId> vertices) {
    vertexOfAlias = vertices;
  }

  @Override
  public ElementId id(Id which) {
    if (alias != null) {
      return which == Id.OWN ? found[0] : own();
    } else if (which == Id.OWN) {
      return own();
    }
    int end = which == Id.SOURCE ? 0 : 1;
    return rule.ends().get(end).aliased() == null ? found[end] : vertexOfAlias.apply(found[end]);
  }

  private ElementId own() {
    KeySpace key = rule.key();
    if (key == null) {
      return row instanceof SuppliedTable.Numbered numbered
          ? numbered.id(places)
          : places.id(row.number());
    }
    ElementId id = key.id(row);
    if (id == null) {
      throw Errors.data(
          "The key on "
              + row.place()
              + " is missing: "
              + key.describe(row)
              + ". Every vertex needs one.");
    }
    return id;
  }

  @Override
  public void writeId(Id which, byte[] bytes, int entry) {
    ElementId id = id(which);
    Embeddings.writeEntry(bytes, entry, id.high(), id.low());
  }

  @Override
  public String label() {
    return rule.label();
  }

  @Override
  public @Nullable Object property(String key) {
    String column = rule.columnOf(key);
    return column == null ? null : row.get(column);
  }

  @Override
  public Map<String, Object> properties() {
    return propertiesAmong(rule.keys(row.columns()));
  }

  @Override
  public String place() {
    return row.place();
  }

  @Override
  public String describeKey() {
    return alias != null
        ? "The referenced " + alias.describe(row)
        : "The key " + Objects.requireNonNull(rule.key()).describe(row);
  }

  @Override
  public String advice() {
    return alias != null
        ? "A reference must name columns that are unique."
        : "Each vertex of "
            + rule.label()
            + " needs a key of its own: remove a row, or add a column to the KEY.";
  }
}
