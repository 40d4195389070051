package io.cypherflow.lowering;

import io.cypherflow.change.Product;
import io.cypherflow.flow.Chain;
import org.apache.flink.api.java.ExecutionEnvironment;

/**
 * What a step of a statement that writes has given: a part of the same dataflow, or of an earlier
 * job's result.
 */
public interface StepOutput {
  Chain read(ExecutionEnvironment environment, Product product);
}
