package io.cypherflow.csv;

import io.cypherflow.input.InputFile;
import io.cypherflow.values.Kind;
import java.util.List;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * The files whose columns have one type each: a single file, or the parts of one export.
 *
 * @param expected what its name says that it holds, if anything
 * @param headerFile the file that has the header of all parts, if there is one
 */
record Table(
    Path path, @Nullable Kind expected, List<InputFile> parts, @Nullable InputFile headerFile) {}
