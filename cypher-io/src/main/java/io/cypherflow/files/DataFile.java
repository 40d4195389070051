package io.cypherflow.files;

import io.cypherflow.flow.PerTask;
import java.io.Serializable;
import org.apache.flink.core.fs.Path;

/**
 * A file with one element on each line.
 *
 * @param hasHeader whether the first line names the columns
 */
public record DataFile(Path path, long length, boolean hasHeader, PerTask<LineCursor> cursor)
    implements Serializable {}
