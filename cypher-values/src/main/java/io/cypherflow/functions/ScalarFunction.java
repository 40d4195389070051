package io.cypherflow.functions;

import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Literals;
import io.cypherflow.values.Type;
import java.io.Serializable;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A function or operator: its signature, what the planner may assume of it, and its code. */
public final class ScalarFunction implements Serializable {
  private static final long serialVersionUID = 1;

  /** How a function departs from the usual: null in gives null out, and it may fail. */
  public enum Trait {
    /** It is called with nulls too. */
    SEES_NULL,
    /** It raises no error for arguments of its parameter types. */
    NEVER_FAILS,
    /** Two calls with the same arguments may differ. */
    RANDOM,
    /** Its first argument is the time the statement started, which the query does not write. */
    CLOCKED,
    /** Its last argument, which no plan writes, counts its calls for the row at hand. */
    SEEDED,
    /** It gives {@link io.cypherflow.values.Records}. */
    READS_FILE,
    /** It is written between its two arguments. */
    INFIX,
    /** It checks its arguments' types itself, and only when it runs. */
    CHECKS_LATE
  }

  /** The code of a function. */
  public interface Body extends Serializable {
    @Nullable Object apply(Arguments arguments);
  }

  /** Gives the result's type from those of the arguments. */
  public interface Typing extends Serializable {
    Type apply(List<Type> arguments);
  }

  /** Guesses how many records are at a URL, without reading them. */
  public interface RecordCount extends Serializable {
    OptionalDouble at(String url);
  }

  private final String name;
  private final List<Type> parameters;
  private final int required;
  private final boolean variadic;
  private final @Nullable RecordCount records;
  private final Set<Trait> traits;
  private final Typing typing;
  private final Body body;

  private ScalarFunction(Builder builder, Body body) {
    this.name = builder.name;
    this.parameters = builder.parameters;
    this.required = builder.required;
    this.variadic = builder.variadic;
    this.traits = builder.traits;
    this.typing = builder.typing;
    this.records = builder.records;
    this.body = body;
  }

  /** Starts a definition with the required parameters. */
  public static Builder function(String name, Type... parameters) {
    return new Builder(name, parameters);
  }

  public String name() {
    return name;
  }

  public boolean is(Trait trait) {
    return traits.contains(trait);
  }

  /** For one that {@link Trait#READS_FILE reads a file}, about how many records it gives. */
  public OptionalDouble recordsAt(String url) {
    return records == null ? OptionalDouble.empty() : records.at(url);
  }

  public int minArguments() {
    return required;
  }

  public int maxArguments() {
    return variadic ? Integer.MAX_VALUE : parameters.size();
  }

  public Type parameter(int index) {
    return parameters.get(Math.min(index, parameters.size() - 1));
  }

  public Type resultType(List<Type> arguments) {
    return typing.apply(arguments);
  }

  public @Nullable Object call(@Nullable Object... arguments) {
    for (Object argument : arguments) {
      if (argument == null && !is(Trait.SEES_NULL)) {
        return null;
      }
    }
    for (int i = 0; i < arguments.length; i++) {
      if (arguments[i] != null && !parameter(i).mayBe(Kind.of(arguments[i]))) {
        throw Errors.expected(toString(), parameter(i), arguments[i]);
      }
    }
    try {
      return body.apply(new Arguments(arguments));
    } catch (ArithmeticException e) {
      String operands = Literals.start(Arrays.asList(arguments), 100);
      throw Errors.arithmetic(this + " failed on " + operands + ": " + e.getMessage());
    } catch (DateTimeException e) {
      throw Errors.argument(this + " failed: " + e.getMessage());
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ScalarFunction function
        && name.equals(function.name)
        && required == function.required;
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }

  @Override
  public String toString() {
    return is(Trait.INFIX) || !Character.isLowerCase(name.charAt(0))
        ? "`" + name + "`"
        : name + "()";
  }

  /** Collects a signature, and ends with the code. */
  public static final class Builder {
    private final String name;
    private final List<Type> parameters;
    private final int required;
    private final Set<Trait> traits = EnumSet.noneOf(Trait.class);
    private boolean variadic;
    private @Nullable RecordCount records;
    private Typing typing = types -> Type.DATA;

    private Builder(String name, Type... parameters) {
      this.name = name;
      this.parameters = new ArrayList<>(List.of(parameters));
      this.required = parameters.length;
    }

    public Builder optional(Type parameter) {
      parameters.add(parameter);
      return this;
    }

    /** Takes any number of further arguments. */
    public Builder more(Type parameter) {
      variadic = true;
      return optional(parameter);
    }

    public Builder with(Trait... more) {
      traits.addAll(List.of(more));
      return this;
    }

    public Builder readsFile(RecordCount count) {
      records = count;
      return with(Trait.READS_FILE);
    }

    public Builder gives(Type result) {
      return typed(types -> result);
    }

    public Builder typed(Typing result) {
      typing = result;
      return this;
    }

    public ScalarFunction as(Body body) {
      return new ScalarFunction(this, body);
    }
  }
}
