package dev.canvass.output.store;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** Recognises results by their content, in a folder that has no {@link Ledger}. */
final class ResultMarks {
  private static final int START_BYTES = 4096;

  /** How each text file starts. A spreadsheet that saves a table again changes its line ends. */
  private static final Map<String, String> STARTS =
      Map.of(
          ResultFiles.ESTIMATES,
          "response,statistic,by,domain,occasion,baseline,estimate,sd,lower,upper,[\\w,]+\n",
          ResultFiles.PARAMETERS,
          "variable,mean,median,sd,mad,q5,q95,rhat,ess_bulk,ess_tail,mcse_mean[\\w,]*\n",
          ResultFiles.RESIDUALS,
          "row,unit,cluster,occasion,response,observed,transformed,[\\w,]+\n",
          ResultFiles.CHECKS,
          "check,response,statistic,by,p_value,passed,advice[\\w,]*\n",
          ResultFiles.REPORT,
          "<!DOCTYPE html><html lang=\"en\"><head>.*content=\"default-src 'none'; base-uri 'none';",
          ResultFiles.GEOJSON,
          "\\{\"type\":\"FeatureCollection\",.*\"properties\":\\{\"by\":\".*\",\"domain\":\"");

  private ResultMarks() {}

  /** Whether a file of one of {@link ResultFiles#NAMES} has the form that Canvass gives it. */
  static boolean looksLikeResult(Path file) throws IOException {
    if (!Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS) || !Files.isReadable(file)) {
      return false;
    }
    String start = STARTS.get(String.valueOf(file.getFileName()));
    if (start == null) {
      return file.endsWith(ResultFiles.WORKBOOK)
          ? isOurWorkbook(file)
          : ChainsReader.isCanvass(file);
    }
    try (InputStream in = Files.newInputStream(file)) {
      return Pattern.compile(start).matcher(start(in)).lookingAt();
    }
  }

  /** A workbook names the program that last saved it. */
  private static boolean isOurWorkbook(Path file) throws IOException {
    try (ZipFile zip = new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1)) {
      ZipEntry properties = zip.getEntry("docProps/app.xml");
      return properties != null
          && start(zip.getInputStream(properties)).contains("<Application>Canvass<");
    } catch (ZipException notAWorkbook) {
      return false;
    }
  }

  private static String start(InputStream in) throws IOException {
    return new String(in.readNBytes(START_BYTES), StandardCharsets.ISO_8859_1);
  }
}
