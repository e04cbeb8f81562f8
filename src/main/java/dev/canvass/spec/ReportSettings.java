package dev.canvass.spec;

import dev.canvass.input.InputException;
import dev.canvass.runtime.value.Records;
import java.util.Map;

/**
 * The settings that decide how figures are shown, and never what they are.
 *
 * @param title the report's, or empty for one made of the responses' names
 * @param captions by the response, the occasion or the column of domains that they name
 * @param leastRespondents a figure that rests on fewer respondents alone is withheld
 * @param maps by the column whose domains they show
 */
public record ReportSettings(
    String title,
    Map<String, Caption> captions,
    CvLimit cvLimit,
    int leastRespondents,
    Map<String, MapFile> maps) {
  static final ReportSettings DEFAULT =
      new ReportSettings("", Map.of(), CvLimit.DEFAULT, /* leastRespondents= */ 3, Map.of());

  public ReportSettings {
    if (leastRespondents < 1) {
      throw new InputException(
          "least_respondents is %d. Give a whole number from 1, which withholds nothing."
              .formatted(leastRespondents));
    }
    captions = Records.orderedCopy(captions);
    maps = Records.orderedCopy(maps);
  }
}
