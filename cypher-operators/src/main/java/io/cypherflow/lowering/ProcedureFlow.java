package io.cypherflow.lowering;

import io.cypherflow.Element;
import io.cypherflow.embedding.ByteSource;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.embedding.ValueCodec;
import io.cypherflow.flow.Chain;
import io.cypherflow.query.Slot;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Type;
import io.cypherflow.values.Values;
import java.util.List;
import org.apache.flink.api.java.DataSet;
import org.jspecify.annotations.Nullable;

/** The dataflow of one call of a procedure. */
public interface ProcedureFlow extends Slot.Supply {
  /** Takes a row for each different list of arguments, and gives a {@link #row} for each result. */
  Chain run(FlinkGraph graph, DataSet<byte[]> calls);

  /** The list of arguments in a call's row. */
  static List<@Nullable Object> argumentsIn(byte[] call) {
    return Values.list(ValueCodec.decode(new ByteSource(call, 0).readSized()));
  }

  /** The one call of a procedure that takes nothing from its row. */
  static byte[] onlyCall() {
    return new ByteSink().writeSized(ValueCodec.REFERENCES.encode(List.of())).toArray();
  }

  /**
   * Takes the type that the signature gives each output, by which a vertex or an edge goes in
   * front.
   */
  static byte[] row(byte[] call, List<Type> types, List<?> outputs) {
    ByteSink row = new ByteSink();
    for (int i = 0; i < types.size(); i++) {
      if (types.get(i).isElement()) {
        Embeddings.writeEntry(row, (Element) outputs.get(i));
      }
    }
    row.write(call);
    for (int i = 0; i < types.size(); i++) {
      if (!types.get(i).isElement()) {
        row.writeSized(ValueCodec.REFERENCES.encode(outputs.get(i)));
      }
    }
    return row.toArray();
  }
}
