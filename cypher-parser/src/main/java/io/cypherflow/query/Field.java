package io.cypherflow.query;

import io.cypherflow.Edge;
import io.cypherflow.Element;
import io.cypherflow.Vertex;
import io.cypherflow.functions.GraphFunctions;
import io.cypherflow.functions.Operators;
import io.cypherflow.functions.ScalarFunction;
import io.cypherflow.syntax.Labels;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Literals;
import io.cypherflow.values.Type;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Something that is read from an element's data rather than from its id. */
public sealed interface Field extends Serializable {
  /** Reads it from a value, whose elements must be loaded. */
  @Nullable Object read(Object owner);

  Type type(Type owner);

  String describe(Expr owner);

  /** The properties that an element must be loaded with. */
  default Loaded needs() {
    return Loaded.BARE;
  }

  /** Whether an element's EPGM label is all that it depends on. */
  default boolean isOfLabel() {
    return this instanceof HasLabels || this == Part.LABELS || this == Part.TYPE;
  }

  /** {@code owner.key}. */
  record Key(String key) implements Field {
    @Override
    public @Nullable Object read(Object owner) {
      return Operators.property(owner, key);
    }

    @Override
    public Type type(Type owner) {
      return Type.DATA.or(owner.item());
    }

    @Override
    public String describe(Expr owner) {
      return owner + "." + Literals.name(key);
    }

    @Override
    public Loaded needs() {
      return new Loaded(Set.of(key), false);
    }
  }

  /** {@code owner:A|B}, on a vertex's labels or an edge's type. */
  record HasLabels(Labels labels) implements Field {
    @Override
    public Object read(Object owner) {
      if (owner instanceof Edge edge) {
        return labels.test(List.of(edge.type()));
      } else if (owner instanceof Vertex vertex) {
        return labels.test(vertex.labels());
      }
      throw Errors.expected("A label test", Type.ELEMENT, owner);
    }

    @Override
    public Type type(Type owner) {
      return Type.BOOLEAN;
    }

    @Override
    public String describe(Expr owner) {
      return owner + ":" + labels;
    }
  }

  /**
   * In a query on each graph of a collection, the graph that a copy of a vertex is in. Only a scan
   * knows it.
   */
  record GraphOfCopy() implements Field {
    @Override
    public Object read(Object owner) {
      throw new IllegalStateException("A loaded element does not know its graph");
    }

    @Override
    public Type type(Type owner) {
      return Type.STRING;
    }

    @Override
    public String describe(Expr owner) {
      return "graphOf(" + owner + ")";
    }
  }

  /**
   * Whether the statement has deleted it. Such an element keeps its label, and has one property.
   */
  record Deleted() implements Field {
    /** No source gives a property this key. */
    public static final String KEY = "\0deleted";

    @Override
    public Object read(Object owner) {
      return owner instanceof Element element && element.properties().containsKey(KEY);
    }

    @Override
    public Type type(Type owner) {
      return Type.BOOLEAN;
    }

    @Override
    public String describe(Expr owner) {
      return "deleted(" + owner + ")";
    }

    @Override
    public Loaded needs() {
      return new Loaded(Set.of(KEY), false);
    }
  }

  /** The element itself, with its labels or its type and ends, and these properties. */
  record Loaded(Set<String> keys, boolean allKeys) implements Field {
    public static final Loaded BARE = new Loaded(Set.of(), false);
    public static final Loaded WHOLE = new Loaded(Set.of(), true);

    public Loaded and(Loaded other) {
      Set<String> both = new TreeSet<>(keys);
      both.addAll(other.keys);
      return allKeys || other.allKeys ? WHOLE : new Loaded(both, false);
    }

    @Override
    public Object read(Object owner) {
      return owner;
    }

    @Override
    public Type type(Type owner) {
      return owner;
    }

    @Override
    public String describe(Expr owner) {
      return owner + "{" + (allKeys ? "*" : String.join(", ", keys)) + "}";
    }

    @Override
    public Loaded needs() {
      return this;
    }
  }

  /** A vertex's number in a store. Only a plan asks for it, and only a traversal supplies it. */
  record StoreNumber() implements Field {
    @Override
    public Object read(Object owner) {
      throw new IllegalStateException("A vertex does not know its number");
    }

    @Override
    public Type type(Type owner) {
      return Type.INTEGER;
    }

    @Override
    public String describe(Expr owner) {
      return "number(" + owner + ")";
    }
  }

  /** The fields that a function of the same meaning reads. */
  enum Part implements Field {
    LABELS,
    TYPE,
    SOURCE,
    TARGET,
    /** An element's properties as a map. Any other value stays as it is. */
    PROPERTIES;

    public ScalarFunction function() {
      return switch (this) {
        case LABELS -> GraphFunctions.LABELS;
        case TYPE -> GraphFunctions.TYPE;
        case SOURCE -> GraphFunctions.START_NODE;
        case TARGET -> GraphFunctions.END_NODE;
        case PROPERTIES -> GraphFunctions.PROPERTIES;
      };
    }

    @Override
    public @Nullable Object read(Object owner) {
      if (this == PROPERTIES) {
        return owner instanceof Element element ? element.properties() : owner;
      }
      return function().call(owner);
    }

    @Override
    public Type type(Type owner) {
      Type type = function().resultType(List.of(owner));
      return this == PROPERTIES && !owner.isElement() ? type.or(owner) : type;
    }

    @Override
    public String describe(Expr owner) {
      return function().name() + "(" + owner + ")";
    }

    @Override
    public Loaded needs() {
      return this == PROPERTIES ? Loaded.WHOLE : Loaded.BARE;
    }
  }
}
