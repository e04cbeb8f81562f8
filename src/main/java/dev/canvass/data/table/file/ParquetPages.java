package dev.canvass.data.table.file;

import static dev.canvass.data.table.file.BinaryInput.require;

import dev.canvass.input.InputException;
import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/**
 * One column's pages in one row group, unpacked one at a time for the library to decode. The
 * library's own page reader needs Hadoop and native code, and believes the sizes that it is told.
 */
final class ParquetPages implements PageReader {
  private final ParquetFile file;
  private final ColumnMetaData chunk;
  private final InputStream in;
  private @Nullable PageHeader waiting;
  private long values;

  ParquetPages(ParquetFile file, ColumnMetaData chunk) throws IOException {
    this.file = file;
    this.chunk = chunk;
    long dictionary = chunk.getDictionary_page_offset();
    long data = chunk.getData_page_offset();
    this.in =
        file.slice(
            dictionary > 0 && dictionary < data ? dictionary : data,
            chunk.getTotal_compressed_size());
  }

  @Override
  public long getTotalValueCount() {
    return chunk.getNum_values();
  }

  @Override
  public @Nullable DictionaryPage readDictionaryPage() {
    try {
      PageHeader header = Util.readPageHeader(in);
      if (header.getType() != PageType.DICTIONARY_PAGE) {
        waiting = header;
        return null;
      }
      DictionaryPageHeader page = header.getDictionary_page_header();
      byte[] bytes = unpack(body(header), header.getUncompressed_page_size());
      require(page.getNum_values() >= 0 && page.getNum_values() <= bytes.length);
      return new DictionaryPage(
          BytesInput.from(bytes), page.getNum_values(), encoding(page.getEncoding()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public DataPage readPage() {
    try {
      while (true) {
        PageHeader header = waiting == null ? Util.readPageHeader(in) : waiting;
        waiting = null;
        DataPage page = header.getType() == PageType.DATA_PAGE ? first(header) : second(header);
        values += page.getValueCount();
        require(page.getValueCount() >= 0 && values <= chunk.getNum_values());
        if (page.getValueCount() > 0) {
          return page;
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Version 1 packs the marks of missing values together with the values. */
  private DataPage first(PageHeader header) throws IOException {
    DataPageHeader page = header.getData_page_header();
    byte[] bytes = unpack(body(header), header.getUncompressed_page_size());
    return new DataPageV1(
        BytesInput.from(bytes),
        page.getNum_values(),
        bytes.length,
        null,
        encoding(page.getRepetition_level_encoding()),
        encoding(page.getDefinition_level_encoding()),
        encoding(page.getEncoding()));
  }

  /** Version 2 has them in front, not packed. */
  private DataPage second(PageHeader header) throws IOException {
    require(header.getType() == PageType.DATA_PAGE_V2);
    DataPageHeaderV2 page = header.getData_page_header_v2();
    byte[] body = body(header);
    int repetitions = page.getRepetition_levels_byte_length();
    int definitions = page.getDefinition_levels_byte_length();
    require(repetitions >= 0 && definitions >= 0 && definitions <= body.length - repetitions);
    int levels = repetitions + definitions;
    byte[] data = Arrays.copyOfRange(body, levels, body.length);
    int size = header.getUncompressed_page_size() - levels;
    require(page.isIs_compressed() || size == data.length);
    return DataPageV2.uncompressed(
        page.getNum_rows(),
        page.getNum_nulls(),
        page.getNum_values(),
        BytesInput.from(body, 0, repetitions),
        BytesInput.from(body, repetitions, definitions),
        encoding(page.getEncoding()),
        BytesInput.from(page.isIs_compressed() ? unpack(data, size) : data),
        null);
  }

  private byte[] body(PageHeader header) throws IOException {
    byte[] body = in.readNBytes(header.getCompressed_page_size());
    require(body.length == header.getCompressed_page_size());
    if (header.isSetCrc()) {
      CRC32 checksum = new CRC32();
      checksum.update(body);
      require((int) checksum.getValue() == header.getCrc());
    }
    return body;
  }

  private byte[] unpack(byte[] packed, int size) throws IOException {
    require(size >= 0 && size <= file.unpackedLimit());
    if (size == 0) {
      return new byte[0];
    }
    byte[] bytes =
        switch (chunk.getCodec()) {
          case UNCOMPRESSED -> packed;
          case SNAPPY -> unpack(new SnappyDecompressor(), packed, size);
          case ZSTD -> unpack(new ZstdDecompressor(), packed, size);
          case LZ4_RAW -> unpack(new Lz4Decompressor(), packed, size);
          case GZIP -> gunzip(packed, size);
          case LZ4 -> throw unsupported("Hadoop's old form of LZ4");
          case BROTLI -> throw unsupported("Brotli");
          case LZO -> throw unsupported("LZO");
        };
    require(bytes.length == size);
    return bytes;
  }

  private static byte[] unpack(Decompressor codec, byte[] packed, int size) throws IOException {
    byte[] bytes = new byte[size];
    require(codec.decompress(packed, 0, packed.length, bytes, 0, size) == size);
    return bytes;
  }

  private static byte[] gunzip(byte[] packed, int size) throws IOException {
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(packed))) {
      byte[] bytes = in.readNBytes(size);
      require(in.read() < 0);
      return bytes;
    }
  }

  private InputException unsupported(String codec) {
    return new InputException(
        "%s is compressed with %s, which Canvass cannot read. Save it with Snappy, Zstandard or gzip."
            .formatted(file.path(), codec));
  }

  private static Encoding encoding(org.apache.parquet.format.Encoding stored) {
    return Encoding.valueOf(stored.name());
  }
}
