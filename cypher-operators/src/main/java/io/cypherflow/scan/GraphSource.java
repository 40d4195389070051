package io.cypherflow.scan;

import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;

/** A graph that can be scanned. */
public interface GraphSource {
  ExecutionEnvironment environment();

  /** Passes each element that the request may want to a {@link ScanRequest#open scanner}. */
  DataSet<byte[]> scan(ScanRequest request);

  /** Whether both ends of every edge are known to exist. */
  default boolean isVerified() {
    return false;
  }
}
