package dev.canvass.output.store;

import dev.canvass.check.Assessment;
import dev.canvass.check.finding.Findings;
import dev.canvass.check.finding.Subject;
import dev.canvass.check.prediction.DeletedUnit;
import dev.canvass.check.prediction.LeaveOneOut;
import dev.canvass.data.table.Column;
import dev.canvass.fit.EstimateRow;
import dev.canvass.fit.Results;
import dev.canvass.fit.disclosure.Withheld;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.model.term.RandomTerm;
import dev.canvass.numerics.diagnostics.Summary;
import dev.canvass.population.statistic.Target;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns of the result files. Programs read them, so add only at the end. */
public final class ResultTables {
  private ResultTables() {}

  public static OutputTable estimates(List<EstimateRow> rows, @Nullable Assessment assessment) {
    return new OutputTable(
        List.of(
            "response",
            "statistic",
            "by",
            "domain",
            "occasion",
            "baseline",
            "estimate",
            "sd",
            "lower",
            "upper",
            "median",
            "cv",
            "probability_positive",
            "threshold",
            "probability",
            "sample_size",
            "population_size",
            "direct",
            "direct_se",
            "mcse",
            "rhat",
            "ess_bulk",
            "shrinkage",
            "precision_gain",
            "relative_to",
            "unreliable",
            "unadjusted",
            "unadjusted_sd",
            "unadjusted_lower",
            "unadjusted_upper",
            "withheld"),
        () ->
            rows.stream()
                .map(
                    row ->
                        cells(
                            row,
                            assessment == null
                                ? Double.NaN
                                : assessment.leaveOneOut().shrinkage(row.direct()))));
  }

  /** The {@link #summaries}, with a column of reasons if any parameter is withheld. */
  static OutputTable parameters(Results results) {
    OutputTable table = summaries(results.parameters());
    IntPredicate withheld = results.withheldParameters();
    if (IntStream.range(0, results.parameters().size()).noneMatch(withheld)) {
      return table;
    }
    List<List<Object>> rows = table.rows().get().toList();
    return new OutputTable(
        Stream.concat(table.header().stream(), Stream.of("withheld")).toList(),
        () ->
            IntStream.range(0, rows.size())
                .mapToObj(
                    place ->
                        Stream.concat(
                                rows.get(place).stream(),
                                Stream.of(
                                    (withheld.test(place) ? Withheld.ESTIMATE : Withheld.NOTHING)
                                        .reason()))
                            .toList()),
        table.missing());
  }

  /** R posterior's summary. */
  public static OutputTable summaries(List<Summary> summaries) {
    return new OutputTable(
        List.of(
            "variable",
            "mean",
            "median",
            "sd",
            "mad",
            "q5",
            "q95",
            "rhat",
            "ess_bulk",
            "ess_tail",
            "mcse_mean"),
        () ->
            summaries.stream()
                .map(
                    s ->
                        List.of(
                            s.variable(),
                            s.mean(),
                            s.median(),
                            s.sd(),
                            s.mad(),
                            s.q5(),
                            s.q95(),
                            s.rhat(),
                            s.essBulk(),
                            s.essTail(),
                            s.mcseMean())),
        "NA");
  }

  /** A row for each check, with the worst first. */
  public static OutputTable checks(Findings findings) {
    return new OutputTable(
        List.of("check", "response", "statistic", "by", "p_value", "passed", "advice"),
        () ->
            findings.checks().stream()
                .map(
                    check -> {
                      Subject subject = check.subject();
                      return List.of(
                          subject.kind().label,
                          subject.response(),
                          subject.statistic(),
                          subject.by(),
                          check.pValue(),
                          check.passed() ? "TRUE" : "FALSE",
                          check.advice());
                    }));
  }

  /** A row for each observed value. */
  public static OutputTable residuals(SampleTable sample, LeaveOneOut leaveOneOut) {
    String unitColumn = sample.roles().unit();
    Optional<Column> ids = unitColumn == null ? Optional.empty() : sample.table().find(unitColumn);
    return new OutputTable(
        List.of(
            "row",
            "unit",
            "cluster",
            "occasion",
            "response",
            "observed",
            "transformed",
            "predictor",
            "sd",
            "residual",
            "pit",
            "cpo",
            "log_cpo",
            "pareto_k",
            "censored",
            "flag"),
        () ->
            leaveOneOut.units().stream()
                .flatMap(
                    unit ->
                        IntStream.range(0, unit.unit().items())
                            .mapToObj(
                                item -> cells(sample, ids, unit, item, leaveOneOut.draws()))));
  }

  private static List<Object> cells(EstimateRow row, double shrinkage) {
    Target target = row.target();

    return List.of(
        target.response(),
        target.indicator().name(),
        target.by(),
        target.domain(),
        target.occasion(),
        target.baseline(),
        row.estimate(),
        row.sd(),
        row.lower(),
        row.upper(),
        row.summary().median(),
        row.coefficientOfVariation(),
        row.probabilityPositive(),
        target.threshold(),
        target.probability(),
        target.sampleSize(),
        target.populationSize(),
        row.direct().estimate(),
        row.direct().standardError(),
        row.mcse(),
        row.summary().rhat(),
        row.summary().essBulk(),
        shrinkage,
        row.precisionGain(),
        target.indicator().relativeTo(),
        row.unreliable() ? "TRUE" : "FALSE",
        row.unadjusted().estimate(),
        row.unadjusted().sd(),
        row.unadjusted().lower(),
        row.unadjusted().upper(),
        row.withheld().reason());
  }

  private static List<Object> cells(
      SampleTable table, Optional<Column> ids, DeletedUnit unit, int item, int draws) {
    Sample sample = table.sample();
    int row = unit.unit().row()[item];
    int response = unit.unit().response()[item];
    RandomTerm clusters = sample.terms().get(sample.writtenClusterTerm());
    String flag =
        ((unit.isOutlier(item) ? "outlier " : "")
                + (unit.refitted() ? "refitted" : unit.isUnreliable(draws) ? "unreliable" : ""))
            .strip();
    return List.of(
        table.table().rowNumber(row),
        ids.map(column -> column.text(row)).orElse(""),
        clusters.levels().get(clusters.level()[row]),
        sample.layout().occasions().get(sample.occasion()[row]),
        sample.layout().responses().get(response),
        sample.y()[response][row],
        unit.value()[item],
        unit.predictor()[item],
        unit.sd()[item],
        unit.residual()[item],
        unit.pit()[item],
        Math.exp(unit.logCpo()),
        unit.logCpo(),
        unit.paretoK(),
        sample.censoring(response, row) == 0 ? "FALSE" : "TRUE",
        flag);
  }
}
