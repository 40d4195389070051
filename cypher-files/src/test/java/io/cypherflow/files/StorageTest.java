package io.cypherflow.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileSystem;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.apache.flink.core.fs.Path;
import org.junit.jupiter.api.Test;

class StorageTest {
  @Test
  void everyMemberOfAGzipFileIsReadFromAStreamThatPromisesNothing() throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    for (String member : List.of("one ", "two ", "three")) {
      try (OutputStream out = new GZIPOutputStream(packed)) {
        out.write(member.getBytes(UTF_8));
      }
    }
    InputStream trickle =
        new FilterInputStream(new ByteArrayInputStream(packed.toByteArray())) {
          @Override
          public int read(byte[] bytes, int from, int length) throws IOException {
            return super.read(bytes, from, 1);
          }

          @Override
          public int available() {
            return 0;
          }
        };
    assertThat(Compression.decompress(trickle, new Path("s3://bucket/a.gz")))
        .hasContent("one two three");
  }

  @Test
  void windowsTakesTheNameOfALocalPath() throws IOException {
    try (FileSystem windows = Jimfs.newFileSystem(Configuration.windows())) {
      String flinks = new Path("file", null, "/C:/my data/nodes.csv").getPath();
      assertThatThrownBy(() -> windows.getPath(flinks)).isInstanceOf(InvalidPathException.class);
      assertThat(windows.getPath(Storage.localName(flinks, '\\')))
          .hasToString("C:\\my data\\nodes.csv");
    }
  }
}
