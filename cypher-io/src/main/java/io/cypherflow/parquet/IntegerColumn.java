package io.cypherflow.parquet;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.function.LongSupplier;
import org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Dictionary;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.ValuesType;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.column.values.ValuesReader;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridDecoder;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/**
 * A flat column of 64-bit integers, as nearly every key is. It takes a batch at a time from the
 * library's decoders, since its column reader costs more for each value than a join does.
 */
final class IntegerColumn implements GroupColumn {
  private interface Levels {
    int next() throws IOException;
  }

  private final ColumnDescriptor column;
  private final PageReader pages;
  private final @Nullable Dictionary dictionary;
  private final long[] values = new long[1024];
  private final boolean[] missing = new boolean[values.length];

  /** The rows of the batch. */
  private long start;

  private long end;
  private int leftInPage;
  private Levels levels = () -> 0;
  private LongSupplier decoder = () -> 0;

  IntegerColumn(ColumnDescriptor column, PageReader pages) throws IOException {
    this.column = column;
    this.pages = pages;
    DictionaryPage words = pages.readDictionaryPage();
    dictionary = words == null ? null : words.getEncoding().initDictionary(column, words);
  }

  static boolean reads(Type field) {
    LogicalTypeAnnotation meaning = field.getLogicalTypeAnnotation();
    return field.asPrimitiveType().getPrimitiveTypeName() == PrimitiveType.PrimitiveTypeName.INT64
        && (meaning == null || meaning.equals(LogicalTypeAnnotation.intType(Long.SIZE, true)));
  }

  @Override
  public @Nullable Object at(long row) throws IOException {
    while (row >= end) {
      refill();
    }
    int index = (int) (row - start);
    return missing[index] ? null : values[index];
  }

  private void refill() throws IOException {
    while (leftInPage <= 0) {
      open(pages.readPage());
    }
    int count = Math.min(values.length, leftInPage);
    if (column.getMaxDefinitionLevel() > 0) {
      for (int i = 0; i < count; i++) {
        missing[i] = levels.next() == 0;
      }
    }
    for (int i = 0; i < count; i++) {
      values[i] = missing[i] ? 0 : decoder.getAsLong();
    }
    leftInPage -= count;
    start = end;
    end += count;
  }

  private void open(@Nullable DataPage page) throws IOException {
    if (page == null) {
      throw new EOFException("it has fewer values than rows");
    }
    leftInPage = page.getValueCount();
    if (page instanceof DataPageV1 first) {
      ByteBufferInputStream in = first.getBytes().toInputStream();
      ValuesReader reader =
          first.getDlEncoding().getValuesReader(column, ValuesType.DEFINITION_LEVEL);
      reader.initFromPage(leftInPage, in);
      levels = reader::readInteger;
      decoder = decoder(first.getValueEncoding(), in);
    } else {
      DataPageV2 second = (DataPageV2) page;
      levels =
          new RunLengthBitPackingHybridDecoder(1, second.getDefinitionLevels().toInputStream())
              ::readInt;
      decoder = decoder(second.getDataEncoding(), second.getData().toInputStream());
    }
  }

  private LongSupplier decoder(Encoding encoding, ByteBufferInputStream in) throws IOException {
    if (encoding == Encoding.PLAIN) {
      LongBuffer plain = in.slice(in.available()).order(ByteOrder.LITTLE_ENDIAN).asLongBuffer();
      return plain::get;
    }
    ValuesReader reader =
        encoding.usesDictionary()
            ? encoding.getDictionaryBasedValuesReader(column, ValuesType.VALUES, dictionary)
            : encoding.getValuesReader(column, ValuesType.VALUES);
    reader.initFromPage(leftInPage, in);
    return reader::readLong;
  }
}
