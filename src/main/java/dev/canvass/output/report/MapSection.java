package dev.canvass.output.report;

import dev.canvass.data.table.Spelling;
import dev.canvass.fit.DomainMap;
import dev.canvass.fit.EstimateRow;
import dev.canvass.fit.Results;
import dev.canvass.population.statistic.Target;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** For each mapped column, quantity and occasion, the estimates' map beside their precision's. */
final class MapSection {
  private static final int MOST_PAIRS = 48;
  private static final int MOST_VALUE_BYTES = 2_500_000;

  /**
   * One occasion or change of a series.
   *
   * @param map its place among the job's maps
   */
  private record Pair(int map, List<EstimateRow> rows, ColourScale scale) {}

  private final Html html = new Html();
  private final Results results;
  private final List<DomainMap> maps;

  private MapSection(Results results) {
    this.results = results;
    this.maps = results.job().maps();
  }

  /** Empty where the model has no map. */
  static Html of(Results results) {
    MapSection section = new MapSection(results);
    return section.maps.isEmpty()
        ? section.html
        : section.html.section("maps", "Maps", section::content);
  }

  private void content() {
    List<Pair> pairs =
        IntStream.range(0, maps.size()).boxed().flatMap(map -> pairs(map).stream()).toList();
    html.note(
            "Areas of different colours may well have overlapping intervals. The classes of an"
                + " estimate hold about equally many values, and so differ in width."
                + (results.posterior().sample().layout().occasions().size() > 1
                    ? " All occasions share them."
                    : ""))
        .hint(
            "Point at an area for its estimate and 95% interval. Magnify a map with + or a double"
                + " click, and drag to move it.");
    Set<Integer> outlined = new HashSet<>();
    int drawn = 0;
    int bytes = 0;
    for (Pair pair : pairs) {
      // Every map is shown at least once, whatever those before it took.
      boolean isFirst = outlined.add(pair.map());
      if (isFirst) {
        MapOutlines.write(html, id(pair), maps.get(pair.map()).areas(), maps.size());
      }
      if (isFirst || (drawn < MOST_PAIRS && bytes < MOST_VALUE_BYTES)) {
        Html article = article(pair);
        html.add(article);
        bytes += article.bytes().length;
        drawn++;
      }
    }
    if (drawn < pairs.size()) {
      html.note(
          "To keep the report small, these are %d of %d pairs of maps. The rest can be drawn from estimates.geojson or estimates.csv."
              .formatted(drawn, pairs.size()));
    }
  }

  private List<Pair> pairs(int map) {
    List<EstimateRow> rows =
        results.rows().stream()
            .filter(row -> row.target().by().equals(maps.get(map).by()))
            .toList();
    Set<String> mapped = new HashSet<>(maps.get(map).areas().ids());
    List<String> periods =
        results.rows().stream().map(row -> Wording.period(row.target())).distinct().toList();
    List<Pair> pairs = new ArrayList<>();
    // The maps of a series share one colour scale.
    for (List<EstimateRow> series : EstimateRow.bySeries(rows)) {
      Target target = series.get(0).target();
      double[] values =
          series.stream()
              .filter(row -> mapped.contains(row.target().domain()))
              .mapToDouble(EstimateRow::estimate)
              .toArray();
      DisplayUnit unit = Wording.of(results).unit(target);
      ColourScale scale =
          target.isChange()
              ? ColourScale.ofChanges(values, unit)
              : ColourScale.ofLevels(values, unit);
      Map<String, List<EstimateRow>> byPeriod =
          series.stream()
              .collect(
                  Collectors.groupingBy(
                      row -> Wording.period(row.target()),
                      LinkedHashMap::new,
                      Collectors.toList()));
      for (String period : periods) {
        if (byPeriod.get(period) != null) {
          pairs.add(new Pair(map, byPeriod.get(period), scale));
        }
      }
    }
    return pairs;
  }

  private Html article(Pair pair) {
    Target target = pair.rows().get(0).target();
    List<String> ids = maps.get(pair.map()).areas().ids();
    Map<String, EstimateRow> byDomain =
        pair.rows().stream().collect(Collectors.toMap(row -> row.target().domain(), row -> row));
    List<Optional<EstimateRow>> areas =
        ids.stream().map(id -> Optional.ofNullable(byDomain.get(id))).toList();
    Rounding rounding = EstimateTable.rounding(results, pair.rows());
    Map<String, Object> precision =
        target.isChange()
            ? layer(
                "Probability of a rise", ColourScale.OF_RISE, areas, MapSection::probabilityOfRise)
            : layer(
                "Typical error, as a share of the estimate (CV)",
                ColourScale.ofCv(results.job().specification().report().cvLimit()),
                areas,
                EstimateRow::coefficientOfVariation);
    Chart chart =
        new Chart("map")
            .with("outlines", id(pair))
            .with(
                "layers",
                List.of(
                    layer(
                        rounding.unit().after(target.isChange() ? "Change" : "Estimate"),
                        pair.scale(),
                        areas,
                        EstimateRow::estimate),
                    precision))
            .with(
                "unreliable",
                IntStream.range(0, areas.size())
                    .filter(area -> areas.get(area).filter(MapSection::isHatched).isPresent())
                    .toArray())
            .with(
                "tips",
                areas.stream()
                    .map(area -> area.map(row -> tip(row, rounding)).orElse("No estimate"))
                    .toList());
    Html article = new Html();
    return article.wrap(
        "article",
        () -> {
          article.element(
              "h3", Wording.of(results).title(target) + Cautions.prediction(pair.rows()));
          chart.addTo(article, "", caption(pair.rows(), ids));
        });
  }

  private static boolean isHatched(EstimateRow row) {
    return row.unreliable() || Cautions.isDoubtful(row);
  }

  /** An interval that ends at 0 has draws of no change, which the scale would show as a fall. */
  private static double probabilityOfRise(EstimateRow row) {
    return row.probabilityPositive() < 0.5 && (row.lower() == 0 || row.upper() == 0)
        ? Double.NaN
        : row.probabilityPositive();
  }

  private static Map<String, Object> layer(
      String title,
      ColourScale scale,
      List<Optional<EstimateRow>> areas,
      ToDoubleFunction<EstimateRow> value) {
    Map<String, Object> layer = new LinkedHashMap<>();
    layer.put("title", title);
    layer.put("colours", scale.colours());
    layer.put("labels", scale.labels());
    layer.put(
        "classes",
        areas.stream()
            .mapToInt(area -> scale.classOf(area.map(value::applyAsDouble).orElse(Double.NaN)))
            .toArray());
    return layer;
  }

  private String tip(EstimateRow row, Rounding rounding) {
    if (Double.isNaN(row.estimate())) {
      return row.isWithheld() ? "Withheld" : "Undefined";
    }
    String precision =
        row.target().isChange()
            ? "P(rise) " + EstimateTable.probabilityOfRise(results, row)
            : Double.isNaN(row.coefficientOfVariation())
                ? "CV undefined"
                : "CV "
                    + Rounding.cv(
                        row.coefficientOfVariation(),
                        results.job().specification().report().cvLimit());
    return "%s (%s)\n%s%s%s"
        .formatted(
            rounding.text(row.estimate()),
            EstimateTable.interval(row, rounding),
            precision,
            row.target().sampleSize() == 0 && !row.target().isChange() ? ", no sample" : "",
            EstimateTable.unadjustedTip(row, rounding));
  }

  private String caption(List<EstimateRow> rows, List<String> ids) {
    Set<String> mapped = new HashSet<>(ids);
    List<String> lacking =
        rows.stream()
            .map(row -> row.target().domain())
            .filter(domain -> !mapped.contains(domain))
            .toList();
    List<EstimateRow> shown =
        rows.stream().filter(row -> mapped.contains(row.target().domain())).toList();
    long blank = ids.size() - shown.stream().filter(row -> Double.isFinite(row.estimate())).count();
    long doubtful = shown.stream().filter(Cautions::isDoubtful).count();
    return Rounding.count(ids.size(), "area")
        + (blank > 0 ? ", " + Rounding.count((double) blank) + " with no estimate." : ".")
        + Cautions.count(results, shown)
        + (doubtful > 0
            ? " Hatched as %s: %s."
                .formatted(Cautions.doubts(results), Rounding.count((double) doubtful))
            : "")
        + (lacking.isEmpty()
            ? ""
            : " Estimated but not on the map: " + Spelling.list(lacking) + ".");
  }

  private static String id(Pair pair) {
    return "outlines-" + pair.map();
  }
}
