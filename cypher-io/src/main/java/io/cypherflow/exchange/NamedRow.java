package io.cypherflow.exchange;

import io.cypherflow.input.NamedElement;
import io.cypherflow.input.Origin;
import io.cypherflow.tables.RowElement;
import io.cypherflow.tables.TableRow;
import io.cypherflow.values.Kind;
import java.util.Collection;
import java.util.Map;

/** A {@link NamedElement} in a table's row. */
abstract class NamedRow extends NamedElement implements RowElement {
  @SuppressWarnings("NullAway.Init") // Set before anything reads it.
  protected TableRow row;

  NamedRow(Kind kind, Origin origin) {
    super(kind, origin);
  }

  /** Whether the row has an element of this kind. */
  abstract boolean holdsElement();

  /** Those that the row may have a property for. */
  abstract Collection<String> keys();

  @Override
  public final boolean moveTo(TableRow next) {
    row = next;
    return holdsElement();
  }

  @Override
  public final Map<String, Object> properties() {
    return propertiesAmong(keys());
  }

  @Override
  protected final long number() {
    return row.number();
  }

  @Override
  public final String place() {
    return row.place();
  }
}
