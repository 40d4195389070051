package io.cypherflow.parquet;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyCompressor;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;

/**
 * Parquet's codecs in plain Java. The library's own need Hadoop's configuration and native code.
 */
final class PageCodecs implements CompressionCodecFactory {
  /** Writers aim at 1 MB, and DuckDB at no more than 100 MB. */
  private static final long MAX_PAGE = Math.max(128 << 20, Runtime.getRuntime().maxMemory() / 8);

  @Override
  public BytesInputCompressor getCompressor(CompressionCodecName codec) {
    return new Snappy();
  }

  @Override
  public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
    return new BytesInputDecompressor() {
      @Override
      public BytesInput decompress(BytesInput page, int size) throws IOException {
        return codec == CompressionCodecName.UNCOMPRESSED
            ? page
            : BytesInput.from(expand(codec, bytes(page), size));
      }

      @Override
      public void decompress(ByteBuffer in, int packedSize, ByteBuffer out, int size) {
        throw new UnsupportedOperationException("Pages are on the heap");
      }

      @Override
      public void release() {}
    };
  }

  @Override
  public void release() {}

  private static byte[] bytes(BytesInput page) throws IOException {
    byte[] bytes = new byte[Math.toIntExact(page.size())];
    new DataInputStream(page.toInputStream()).readFully(bytes);
    return bytes;
  }

  private static byte[] expand(CompressionCodecName codec, byte[] packed, int size)
      throws IOException {
    if (size > MAX_PAGE) {
      throw new ZipException(
          "a page expands to " + (size >> 20) + " MB, which is too much for this heap (-Xmx)");
    }
    byte[] page = new byte[size];
    InputStream in = new ByteArrayInputStream(packed);
    int found =
        size == 0
            ? 0
            : switch (codec) {
              case SNAPPY ->
                  block(new io.airlift.compress.snappy.SnappyDecompressor(), packed, page);
              case ZSTD -> block(new io.airlift.compress.zstd.ZstdDecompressor(), packed, page);
              case LZ4_RAW -> block(new Lz4Decompressor(), packed, page);
              case LZ4 -> lz4(packed, page);
              case LZO ->
                  stream(
                      new io.airlift.compress.lzo.LzoHadoopStreams().createInputStream(in), page);
              case GZIP -> stream(new GZIPInputStream(in, 1 << 13), page);
              default -> stream(new org.brotli.dec.BrotliInputStream(in), page);
            };
    if (found != size) {
      throw new ZipException("a page is shorter than its header says");
    }
    return page;
  }

  private static int block(Decompressor codec, byte[] packed, byte[] page) {
    return codec.decompress(packed, 0, packed.length, page, 0, page.length);
  }

  private static int stream(InputStream in, byte[] page) throws IOException {
    try (in) {
      return in.readNBytes(page, 0, page.length);
    }
  }

  /**
   * Hadoop's pages start with a block's length, whose first four bits are zero. fastparquet writes
   * a bare block under the same codec's name, and there they count its first literals.
   */
  private static int lz4(byte[] packed, byte[] page) throws IOException {
    return (packed[0] & 0xF0) == 0
        ? stream(
            new io.airlift.compress.lz4.Lz4HadoopStreams(page.length)
                .createInputStream(new ByteArrayInputStream(packed)),
            page)
        : block(new Lz4Decompressor(), packed, page);
  }

  /** A buffer that is read in place. */
  private static final class PageBytes extends ByteArrayOutputStream {
    PageBytes reusing(int size) {
      buf = buf.length >= size ? buf : new byte[size + size / 8];
      reset();
      return this;
    }

    byte[] array() {
      return buf;
    }
  }

  private static final class Snappy implements BytesInputCompressor {
    private final SnappyCompressor codec = new SnappyCompressor();
    private final PageBytes plain = new PageBytes();
    private byte[] packed = {};

    @Override
    public BytesInput compress(BytesInput page) throws IOException {
      int size = Math.toIntExact(page.size());
      page.writeAllTo(plain.reusing(size));
      int most = codec.maxCompressedLength(size);
      packed = packed.length >= most ? packed : new byte[most + most / 8];
      // The library copies a page before it asks for the next.
      return BytesInput.from(packed, 0, codec.compress(plain.array(), 0, size, packed, 0, most));
    }

    @Override
    public CompressionCodecName getCodecName() {
      return CompressionCodecName.SNAPPY;
    }

    @Override
    public void release() {}
  }
}
