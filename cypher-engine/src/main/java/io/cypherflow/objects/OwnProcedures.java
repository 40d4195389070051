package io.cypherflow.objects;

import io.cypherflow.CypherException;
import io.cypherflow.Edge;
import io.cypherflow.ErrorKind;
import io.cypherflow.Vertex;
import io.cypherflow.epgm.GradoopValues;
import io.cypherflow.flow.Chain;
import io.cypherflow.flow.Restarts;
import io.cypherflow.functions.ScalarFunction;
import io.cypherflow.functions.TypeFunctions;
import io.cypherflow.lowering.ProcedureFlow;
import io.cypherflow.query.Procedure;
import io.cypherflow.serializer.EmbeddingType;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.syntax.Signature;
import io.cypherflow.values.Decimals;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Limits;
import io.cypherflow.values.Type;
import io.cypherflow.values.TypePattern;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.apache.flink.api.common.functions.FlatMapFunction;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.operators.FlatMapOperator;
import org.apache.flink.types.Row;
import org.gradoop.common.model.impl.pojo.EPGMEdge;
import org.gradoop.common.model.impl.pojo.EPGMVertex;
import org.jspecify.annotations.Nullable;

/** Makes procedures of a program's code, and holds what that gives to its signature. */
public final class OwnProcedures {
  private OwnProcedures() {}

  /** The names and types of the outputs, which can travel to the tasks. */
  private record Outputs(String procedure, List<String> names, List<TypePattern> types)
      implements Serializable {
    static Outputs of(Signature signature) {
      return new Outputs(
          signature.name(),
          signature.outputs().stream().map(Signature.Port::name).toList(),
          signature.outputs().stream().map(Signature.Port::type).toList());
    }

    List<@Nullable Object> check(List<?> given) {
      if (given.size() != names.size()) {
        throw Errors.type(procedure + " gave " + given.size() + " values for its outputs " + names);
      }
      return IntStream.range(0, given.size())
          .mapToObj(
              i ->
                  TypeFunctions.convert(
                      types.get(i), "`" + names.get(i) + "` of " + procedure, value(given.get(i))))
          .toList();
    }
  }

  private static @Nullable Object value(@Nullable Object given) {
    return given instanceof EPGMVertex vertex
        ? new Vertex(GradoopValues.id(vertex.getId()))
        : given instanceof EPGMEdge edge
            ? new Edge(GradoopValues.id(edge.getId()))
            : Decimals.refuse("A procedure's row", FromJava.value(given));
  }

  /** A program's code, which takes the arguments and gives the outputs of each result. */
  public interface RowCode extends Serializable {
    Iterable<? extends List<?>> call(List<@Nullable Object> arguments);
  }

  public static Procedure eachRow(Signature signature, RowCode code) {
    Outputs outputs = Outputs.of(signature);
    return new Procedure(
        signature,
        "",
        new Procedure.EachRow(
            ScalarFunction.function(signature.name())
                .more(Type.ANY)
                .with(ScalarFunction.Trait.SEES_NULL)
                .as(
                    arguments -> {
                      List<List<@Nullable Object>> results = new ArrayList<>();
                      try {
                        for (List<?> result : code.call(arguments.all())) {
                          Limits.checkList(results.size() + 1L);
                          results.add(outputs.check(result));
                        }
                      } catch (CypherException e) {
                        throw e;
                      } catch (RuntimeException e) {
                        throw new CypherException(
                            ErrorKind.PROCEDURE_ERROR,
                            outputs.procedure + " failed: " + e,
                            null,
                            e);
                      }
                      // Without outputs it leaves its row as it is.
                      return outputs.names.isEmpty() ? List.of(List.of()) : results;
                    })));
  }

  /** Takes what builds the dataflow from the graph and the arguments. */
  public static Procedure dataflow(
      Signature signature, BiFunction<FlinkGraph, List<@Nullable Object>, DataSet<?>> code) {
    if (signature.outputs().isEmpty()) {
      throw new IllegalArgumentException("A dataflow needs outputs");
    }
    return new Procedure(
        signature,
        "",
        new Procedure.Dataflow(
            0,
            null,
            arguments ->
                (ProcedureFlow)
                    (graph, calls) ->
                        Chain.over(rows(code.apply(graph, arguments), Outputs.of(signature)))));
  }

  private static <T> DataSet<byte[]> rows(DataSet<T> results, Outputs outputs) {
    byte[] call = ProcedureFlow.onlyCall();
    List<Type> types = outputs.types.stream().map(TypePattern::toType).toList();
    FlatMapFunction<T, byte[]> encoder =
        (result, out) ->
            Restarts.guard(
                () -> out.collect(ProcedureFlow.row(call, types, outputs.check(fields(result)))));
    return new FlatMapOperator<>(results, EmbeddingType.ROWS, encoder, "Cypher")
        .name(outputs.procedure);
  }

  private static List<?> fields(Object result) {
    if (result instanceof org.apache.flink.api.java.tuple.Tuple tuple) {
      return IntStream.range(0, tuple.getArity()).mapToObj(tuple::getField).toList();
    }
    return result instanceof Row row
        ? IntStream.range(0, row.getArity()).mapToObj(row::getField).toList()
        : List.of(result);
  }
}
