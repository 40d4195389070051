package io.cypherflow.scan;

import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.gradoop.common.model.impl.pojo.EPGMEdge;
import org.gradoop.common.model.impl.pojo.EPGMGraphHead;
import org.gradoop.common.model.impl.pojo.EPGMVertex;

/** A graph that can be scanned. */
public interface GraphSource {
  ExecutionEnvironment environment();

  /** Passes each element that the request may want to a {@link ScanRequest#open scanner}. */
  DataSet<byte[]> scan(ScanRequest request);

  /** The graph's heads for Gradoop's operators. A logical graph has one. */
  DataSet<EPGMGraphHead> heads();

  /** Whole vertices, for Gradoop's operators and for graph results. */
  DataSet<EPGMVertex> vertices();

  DataSet<EPGMEdge> edges();

  /** The size of its files, or the largest long if that is not known. */
  default long bytes() {
    return Long.MAX_VALUE;
  }

  /** Whether both ends of every edge are known to exist. */
  default boolean isVerified() {
    return false;
  }
}
