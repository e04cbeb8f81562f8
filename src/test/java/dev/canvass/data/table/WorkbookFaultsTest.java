package dev.canvass.data.table;

import static dev.canvass.data.table.Reading.assertRefused;
import static dev.canvass.data.table.Reading.texts;
import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Cells of a workbook that do not mean what they store. */
final class WorkbookFaultsTest {
  private static final String RECALCULATE = "<calcPr fullCalcOnLoad='1'/>";
  private static final String STRINGS =
      """
      <si><t>A_x0020_B</t></si>
      <si><r><t>A</t></r><r><rPr><b/></rPr><t> B</t></r><rPh><t>ei</t></rPh></si>
      <si><t>_x005F_x0041_</t></si>
      """;

  @TempDir private Path folder;
  private Reading read;

  @BeforeEach
  void start() {
    read = new Reading(folder);
  }

  /** A column of ids, and a column "x" of these cells, whose name is written with an escape. */
  private static Map<String, String> parts(String settings, String... cells) {
    StringBuilder rows = new StringBuilder("<row>" + text("id") + text("_x0078_") + "</row>");
    for (String cell : cells) {
      rows.append("<row><c><v>7</v></c>").append(cell).append("</row>");
    }
    return new TreeMap<>(
        Map.of(
            "xl/workbook.xml",
            "<workbook xmlns:r='r'><sheets><sheet name='S' r:id='a'/></sheets>%s</workbook>"
                .formatted(settings),
            "xl/_rels/workbook.xml.rels",
            "<Relationships><Relationship Id='a' Target='../xl/s.xml'/></Relationships>",
            "xl/sharedStrings.xml",
            "<sst>" + STRINGS + "</sst>",
            "xl/styles.xml",
            "<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/></cellXfs>"
                + "<dxfs><dxf><numFmt numFmtId='0' formatCode='yyyy'/></dxf></dxfs></styleSheet>",
            "xl/s.xml",
            "<worksheet><sheetData>" + rows + "</sheetData></worksheet>"));
  }

  private static byte[] zipped(Map<String, String> parts) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(Saved.utf8(part.getValue()));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static String text(String text) {
    return "<c t='inlineStr'><is><t>" + text + "</t></is></c>";
  }

  private static String typed(String type, String value) {
    return "<c t='%s'><v>%s</v></c>".formatted(type, value);
  }

  private Column column(String settings, String... cells) {
    return read.of(zipped(parts(settings, cells))).column("x");
  }

  @Test
  void errorCellsAreRefusedWhereTheyAreUsed() {
    byte[] book =
        zipped(parts("", text("a"), typed("e", "#REF!"), typed("e", "#DIV/0!"), text("#1")));
    Table table = read.of(book);
    assertRefused(table.column("x")::factor, "row 3", "2 rows: 3 (\"#REF!\"), 4 (\"#DIV/0!\")");
    assertRefused(table.column("x")::numbers, "spreadsheet's error");
    assertThat(table.column("id").numbers()).containsOnly(7);
    assertThat(texts(read.of(book, "missing=#REF!|#DIV/0!").column("x")))
        .containsExactly("a", "", "", "#1");
    assertThat(column("", typed("e", "#N/A"), typed("n", "2")).numbers())
        .containsExactly(Double.NaN, 2);
  }

  @Test
  void errorsInExportedText() {
    assertRefused(
        read.column(";", "a / #VALUE! / #BEZUG! / #¿NOMBRE? / #ДЕЛ/0! / Err:502 / #####")::factor,
        "6 rows");
    assertThat(read.column(",", "#1 / #A / Err / =5").factor().levels()).hasSize(4);
  }

  @Test
  void formulasThatWereNeverCalculated() {
    String zero = "<c><f>A2*2</f><v>0</v></c>";
    assertRefused(
        column(RECALCULATE, zero, typed("n", "3"), zero)::numbers, "=A2*2", "save", "2 rows");
    assertRefused(column("", "<c><f>IF(A2=7,\"a\",\"\")</f><v/></c>")::factor, "recalculate");
    assertRefused(column("", "<c t='str'><f t='shared' si='0'/></c>")::factor, "recalculate");
    String array = "<c><f t='array' ref='B2:B3'>A2:A3</f><v>0</v></c>";
    assertRefused(column(RECALCULATE, array, typed("n", "0"))::numbers, "2 rows");
  }

  @Test
  void formulasThatRunOnPastTheDataAreNoRows() {
    String formula = "<c r='B3'><f>IF(A3=\"\",\"\",A3)</f><v/></c>";
    Map<String, String> parts = parts("", typed("n", "1"));
    parts.put(
        "xl/s.xml",
        parts.get("xl/s.xml").replace("</sheetData>", "<row>" + formula + "</row></sheetData>"));
    assertThat(read.of(zipped(parts)).column("id").numbers()).containsExactly(7);
    assertThat(read.warnings).singleElement().asString().contains("first row 3", "count as blank");
  }

  @Test
  void calculatedZerosAndEmptyTexts() {
    String zero = "<c><f>A2-7</f><v>0</v></c>";
    assertThat(column("", zero, "<c t='str'><f>T(A3)</f><v></v></c>").numbers())
        .containsExactly(0, Double.NaN);
    assertThat(column(RECALCULATE, typed("n", "0")).numbers()).containsExactly(0);
    assertThat(read.warnings).isEmpty();
    assertThat(column(RECALCULATE, zero, "<c><f>A3</f><v>7</v></c>").numbers())
        .containsExactly(0, 7);
    assertThat(read.warnings).singleElement().asString().contains("placeholders", "in 1 row");
  }

  @Test
  void escapesAndRunsGiveOneLabel() {
    Column column =
        column(
            "",
            typed("s", "0"),
            typed("s", "1"),
            text("A B_x000D_"),
            "<c t='inlineStr'><is><t>A B</t><rPh><t>ei</t></rPh></is></c>",
            "<c t='str'><f>B2</f><v>A_x0020_B</v></c>",
            typed("s", "2"),
            text("_x005F_x0041_"),
            text("_x0024__xD83D__xDE00_"));
    assertThat(column.factor().levels()).containsExactly("$😀", "A B", "_x0041_");
  }

  @Test
  void datesAndTruthValues() {
    String serial = "<c s='1'><v>42432</v></c>";
    assertThat(
            texts(
                column(
                    "<workbookPr date1904='true'/>",
                    serial,
                    typed("d", "2020-03-04"),
                    typed("d", "2020-03-04T00:00:00.000Z"),
                    typed("d", "2020-03-04T13:30:00"))))
        .containsExactly("2020-03-04", "2020-03-04", "2020-03-04", "2020-03-04T13:30");
    assertThat(texts(column("", serial))).containsExactly("2016-03-03");
    assertThat(column("", typed("b", "1"), typed("b", "false"), typed("b", "true")).numbers())
        .containsExactly(1, 0, 1);
  }

  @Test
  void mergedCellsFillDownButNotAcross() {
    Table table =
        read.of(
            Saved.workbook(
                book -> {
                  var sheet = book.newWorksheet("Data");
                  String[][] rows = {
                    {"Title"}, {"g", "x", "y"}, {}, {"a", "1", "2"}, {"", "3"}, {"", "5", "6"}
                  };
                  for (int r = 0; r < rows.length; r++) {
                    for (int c = 0; c < rows[r].length; c++) {
                      sheet.value(r, c, rows[r][c]);
                    }
                  }
                  sheet.range(0, 0, 0, 2).merge();
                  sheet.range(1, 0, 2, 0).merge();
                  sheet.range(3, 0, 4, 0).merge();
                  sheet.range(4, 1, 4, 2).merge();
                }));
    read.warnings.clear();
    assertThat(texts(table.column("g"))).containsExactly("a", "a", "");
    assertThat(table.column("x").numbers()).containsExactly(1, 3, 5);
    assertThat(read.warnings).isEmpty();
    assertThat(table.column("y").numbers()).containsExactly(2, Double.NaN, 6);
    assertRefused(table.column("g")::factor, "row 6");
    assertThat(String.join("\n", read.warnings)).contains("B5:C5 in 1 row", "A4:A5 in 2 rows");
  }

  @Test
  void damagedPartsGiveATableOrARefusal() {
    Random random = new Random(1);
    String signs = "<>/'\" -0159AZcrstv_";
    for (int trial = 0; trial < 300; trial++) {
      Map<String, String> parts =
          parts(RECALCULATE, typed("s", "1"), "<c r='B3' s='1'><f>A3</f><v>9</v></c>");
      String name = parts.keySet().stream().skip(trial % parts.size()).findFirst().orElseThrow();
      char[] xml = parts.get(name).toCharArray();
      xml[random.nextInt(xml.length)] = signs.charAt(random.nextInt(signs.length()));
      parts.put(name, new String(xml));
      ReaderPropertiesTest.assertTableOrRefusal(read, zipped(parts));
    }
    Map<String, String> cut = parts("", text("a"), text("b"));
    cut.put("xl/s.xml", cut.get("xl/s.xml").replace("</sheetData></worksheet>", ""));
    assertRefused(() -> read.of(zipped(cut)), "cut short");
  }

  @Test
  void fileFromOpenpyxl() throws IOException {
    Needs.tool("python3-openpyxl", Needs.PYTHON, "-c", "import openpyxl");
    String script =
        """
        import datetime, openpyxl
        book = openpyxl.Workbook(iso_dates=True)
        for row in [['day', 'x', 'twice'], [datetime.date(2020, 3, 4), 0, '=B2*2']]:
            book.active.append(row)
        book.save('book.xlsx')
        """;
    Run.process(folder, Needs.PYTHON, "-c", script).succeeded();
    Table table = read.of(Files.readAllBytes(folder.resolve("book.xlsx")));
    assertThat(table.column("day").factor().levels()).containsExactly("2020-03-04");
    assertThat(table.column("x").numbers()).containsExactly(0);
    assertRefused(table.column("twice")::numbers, "recalculate");
  }

  @Test
  void referenceFaults() {
    lmm("error-cells-as-labels", "y").refused("row 3", "#REF!", "#VALUE!");
    lmm("placeholder-zeros", "z").refused("row 2", "Open the file", "10 rows");
    assertThat(lmm("merged-cells", "y").succeeded().out())
        .contains("30")
        .isEqualTo(lmm("iso-date-cells", "y").succeeded().out());
    for (String fault : new String[] {"merged-cells", "iso-date-cells"}) {
      Table table = TableReader.read(fault(fault), FileFormat.DETECTED, read.warnings::add);
      assertThat(table.column("g").distinctCodes()).hasSize(30);
    }
  }

  private static Path fault(String name) {
    return Needs.shared("faults/xlsx-" + name + "/data.xlsx");
  }

  private static Run lmm(String fault, String response) {
    return Run.canvass("lmm", "--data", fault(fault), "--formula", response + " ~ x + (1 | g)");
  }
}
