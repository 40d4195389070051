package io.cypherflow.lowering;

import io.cypherflow.embedding.ValueCodec;
import io.cypherflow.flow.Branches;
import io.cypherflow.flow.Chain;
import io.cypherflow.query.Slot;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Errors;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;

/** A data set that is a parameter. Plans name it in their slots, and never take it into a job. */
public final class SuppliedRows implements Slot.Supply {
  private static final long serialVersionUID = 1;

  private final transient Branches values;
  private final transient DataSet<byte[]> encoded;

  /** Takes one encoded value for each item. */
  public SuppliedRows(DataSet<byte[]> encoded) {
    values = Branches.of(Chain.over(encoded));
    this.encoded = encoded;
  }

  public DataSet<byte[]> rows() {
    return encoded;
  }

  /** Rows of the value and an empty serial, since a data set has no order. */
  Chain read(ExecutionEnvironment environment) {
    if (!encoded.getExecutionEnvironment().equals(environment)) {
      throw Errors.argument(
          "The graph and a parameter's data set belong to different execution environments");
    }
    return values
        .read()
        .then(
            "Take the parameter",
            task -> {
              byte[] serial = ValueCodec.REFERENCES.encode(new byte[0]);
              return (value, out) ->
                  out.collect(new ByteSink().writeSized(value).writeSized(serial).toArray());
            });
  }
}
