package io.cypherflow.input;

import io.cypherflow.scan.Split;
import java.util.List;

/** A file of vertices, of edges or of graph heads. */
public interface DataFile {
  InputFile input();

  /** Cuts it into splits of about this size, if it can be cut. */
  List<Split> split(long size);
}
