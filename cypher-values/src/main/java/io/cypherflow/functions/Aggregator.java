package io.cypherflow.functions;

import io.cypherflow.values.Type;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The aggregating functions. */
public enum Aggregator {
  COUNT("count", Type.ANY),
  SUM("sum", Type.NUMBER.or(Type.DURATION)),
  AVG("avg", Type.NUMBER.or(Type.DURATION)),
  MIN("min", Type.ANY),
  MAX("max", Type.ANY),
  COLLECT("collect", Type.ANY),
  ST_DEV("stDev", Type.NUMBER),
  ST_DEV_P("stDevP", Type.NUMBER),
  PERCENTILE_DISC("percentileDisc", Type.NUMBER),
  PERCENTILE_CONT("percentileCont", Type.NUMBER);

  private final String title;

  @SuppressWarnings("ImmutableEnumChecker") // A Type never changes its set of kinds.
  private final Type parameter;

  Aggregator(String title, Type parameter) {
    this.title = title;
    this.parameter = parameter;
  }

  public static Optional<Aggregator> named(String name) {
    return Arrays.stream(values()).filter(it -> it.title.equalsIgnoreCase(name)).findFirst();
  }

  public String title() {
    return title;
  }

  public Type parameter() {
    return parameter;
  }

  public int arity() {
    return this == PERCENTILE_DISC || this == PERCENTILE_CONT ? 2 : 1;
  }

  /** Whether its state grows with every value it takes. */
  public boolean keepsValues() {
    return this == COLLECT || arity() == 2;
  }

  public Type resultType(Type argument) {
    return switch (this) {
      case COUNT -> Type.INTEGER;
      case MIN, MAX -> argument;
      case COLLECT -> Type.listOf(argument);
      default -> parameter;
    };
  }

  public Accumulator start() {
    return switch (this) {
      case COUNT -> new AggregateStates.Count();
      case SUM, AVG -> new AggregateStates.Sum(this == AVG);
      case MIN, MAX -> new AggregateStates.Extreme(this == MAX);
      case COLLECT -> new AggregateStates.Collect();
      case ST_DEV, ST_DEV_P -> new AggregateStates.Deviation(this == ST_DEV);
      case PERCENTILE_DISC, PERCENTILE_CONT ->
          new AggregateStates.Percentile(this == PERCENTILE_CONT);
    };
  }

  /** The {@link Accumulator#state state} of a sum or an average that has had so many numbers. */
  public static Object sumState(long count, long integers, @Nullable Double floats) {
    return Arrays.asList(
        count, integers, 0L, floats, floats == null ? 0.0 : floats * AggregateStates.SHRINK);
  }
}
