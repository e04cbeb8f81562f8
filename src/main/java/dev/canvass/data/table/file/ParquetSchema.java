package dev.canvass.data.table.file;

import static dev.canvass.data.table.file.BinaryInput.require;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type.Repetition;

/**
 * A Parquet file's columns.
 *
 * @param fields those with one number, label or time in each row
 * @param leftOut the names of the others
 * @param leaves the number of stored columns, of which a nested one may have several
 */
record ParquetSchema(List<ParquetField> fields, List<String> leftOut, int leaves) {
  /** A column that is read, and its place among the stored ones. */
  record ParquetField(SchemaElement element, int leaf, ParquetCells.CellWriter text) {
    String name() {
      return element.getName();
    }

    ColumnDescriptor descriptor() {
      boolean optional = element.getRepetition_type() == FieldRepetitionType.OPTIONAL;
      PrimitiveType type =
          new PrimitiveType(
              optional ? Repetition.OPTIONAL : Repetition.REQUIRED,
              element.getType() == Type.BYTE_ARRAY
                  ? PrimitiveTypeName.BINARY
                  : PrimitiveTypeName.valueOf(element.getType().name()),
              element.getType_length(),
              name());
      return new ColumnDescriptor(new String[] {name()}, type, 0, optional ? 1 : 0);
    }
  }

  /** The elements are a tree, listed depth first from its root. */
  static ParquetSchema of(List<SchemaElement> tree, ParquetCells cells, Set<String> unwanted)
      throws IOException {
    List<ParquetField> fields = new ArrayList<>();
    List<String> leftOut = new ArrayList<>();
    Iterator<SchemaElement> elements = tree.iterator();
    int columns = elements.next().getNum_children();
    int leaves = 0;
    for (int c = 0; c < columns; c++) {
      SchemaElement column = elements.next();
      require(column.isSetRepetition_type());
      boolean flat =
          column.getNum_children() == 0
              && column.getRepetition_type() != FieldRepetitionType.REPEATED;
      Optional<ParquetCells.CellWriter> text =
          flat && !unwanted.contains(column.getName()) ? cells.of(column) : Optional.empty();
      if (text.isPresent()) {
        fields.add(new ParquetField(column, leaves, text.get()));
      } else {
        leftOut.add(column.getName());
      }
      leaves += leavesUnder(column, elements);
    }
    require(!elements.hasNext());
    return new ParquetSchema(fields, leftOut, leaves);
  }

  private static int leavesUnder(SchemaElement top, Iterator<SchemaElement> elements) {
    int leaves = top.getNum_children() == 0 ? 1 : 0;
    for (long unseen = top.getNum_children(); unseen > 0; unseen--) {
      int children = elements.next().getNum_children();
      unseen += children;
      leaves += children == 0 ? 1 : 0;
    }
    return leaves;
  }
}
