package dev.canvass.multilevel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.canvass.Multilevel;
import dev.canvass.Multilevel.Method;
import dev.canvass.MultilevelFit;
import dev.canvass.MultilevelFit.GroupEffect;
import dev.canvass.Predictions;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.support.Columns;
import dev.canvass.support.Csv;
import dev.canvass.support.Needs;
import dev.canvass.support.Simulation;
import dev.canvass.validation.VaryingCoefficients;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Fits against R's lme4, nlme and lm. */
class PeerFitsTest {
  private static final Columns PUPILS = Pupils.draw(2);

  @TempDir Path folder;

  @Test
  void groupEffectsAndCriteriaAreLme4s() {
    Needs.r("lme4");
    String formula = "y ~ x + w + (1 | school/room) + (x | rater)";
    List<Csv> expected =
        R.table(
            """
            control <- lme4::lmerControl(optimizer = "bobyqa", optCtrl = list(rhoend = 1e-9))
            fit <- lme4::lmer(commandArgs(TRUE)[2], read.csv(commandArgs(TRUE)[1]), control = control)
            result <- cbind(as.data.frame(lme4::ranef(fit)), aic = AIC(fit), bic = BIC(fit))
            """,
            PUPILS.write(folder.resolve("pupils.csv")),
            formula);
    MultilevelFit fit = Multilevel.of(formula, PUPILS.data()).fit();
    assertThat(fit.aic()).isCloseTo(expected.get(0).number("aic"), within(1e-5));
    assertThat(fit.bic()).isCloseTo(expected.get(0).number("bic"), within(1e-5));
    Map<List<String>, GroupEffect> effects =
        fit.groupEffects().stream()
            .collect(Collectors.toMap(e -> List.of(e.group(), e.level(), e.term()), e -> e));
    assertThat(effects).hasSameSizeAs(expected);
    for (Csv row : expected) {
      GroupEffect effect =
          effects.get(List.of(row.text("grpvar"), row.text("grp"), row.text("term")));
      assertThat(effect.estimate()).isCloseTo(row.number("condval"), within(1e-4));
      assertThat(Math.sqrt(effect.variance())).isCloseTo(row.number("condsd"), within(1e-4));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "x, varExp(form = ~x), REML",
    "sex, varIdent(form = ~1 | sex), ML",
    "log(abs(x)) + sex, 'varComb(varPower(form = ~x), varIdent(form = ~1 | sex))', REML"
  })
  void residualVarianceIsNlmes(String terms, String weights, Method method) {
    Needs.r("nlme");
    List<Csv> expected =
        R.table(
            """
            library(nlme)
            given <- commandArgs(TRUE)
            control <- lmeControl(msMaxIter = 500, msTol = 1e-12)
            weights <- eval(parse(text = given[2]))
            fit <- lme(y ~ x + w, read.csv(given[1]), list(school = ~x, room = ~1), weights = weights, method = given[3], control = control)
            sd <- attr(fit$residuals, "std")
            result <- data.frame(sd, likelihood = as.numeric(logLik(fit)), slope = fixef(fit)[[2]])
            """,
            PUPILS.write(folder.resolve("pupils.csv")),
            weights,
            method);
    String formula = "y ~ x + w + (x | school) + (1 | school:room)";
    MultilevelFit fit =
        Multilevel.of(formula, PUPILS.data()).method(method).residualVariance(terms).fit();
    assertThat(fit.logLikelihood()).isCloseTo(expected.get(0).number("likelihood"), within(1e-4));
    MultilevelFit.Coefficient slope = fit.fixedEffects().get(1);
    assertThat(slope.estimate())
        .isCloseTo(expected.get(0).number("slope"), within(1e-3 * slope.standardError()));
    MixedDesign design = DenseModel.frame(formula, terms, PUPILS).design();
    double[] ours = Moments.sorted(DenseModel.at(design, fit).residualVariances(design));
    double[] theirs = expected.stream().mapToDouble(row -> row.number("sd")).sorted().toArray();
    for (int row = 0; row < ours.length; row++) {
      assertThat(Math.sqrt(ours[row])).isCloseTo(theirs[row], withinPercentage(0.1));
    }
  }

  @Test
  void olsRuleIsTheGroupsOwnRegression() {
    Needs.r("stats");
    Columns data =
        new VaryingCoefficients(6, 7, 2, 1, 0).draw(Simulation.random(3)).with("w", row -> row / 7);
    Columns fresh = data.where(row -> row % 7 == 0).with("x1", row -> row - 2.5);
    List<Csv> expected =
        R.table(
            """
            data <- read.csv(commandArgs(TRUE)[1])
            new <- read.csv(commandArgs(TRUE)[2])
            one <- function(row) predict(lm(y ~ x1, data[data$group == row$group, ]), row, TRUE, interval = "prediction", level = 0.9)
            scale <- function(p) sqrt(p$se.fit^2 + p$residual.scale^2)
            describe <- function(p, y) data.frame(p$fit, density = dt((y - p$fit[1]) / scale(p), p$df, log = TRUE) - log(scale(p)))
            result <- do.call(rbind, lapply(split(new, new$group), function(row) describe(one(row), row$y)))
            """,
            data.write(folder.resolve("data.csv")),
            fresh.write(folder.resolve("new.csv")));
    List<Predictions.Row> rows =
        Multilevel.of("y ~ x1 * w + (x1 | group)", data.data())
            .fit()
            .predict(fresh.data(), Predictions.Rule.OLS, 0.9)
            .rows();
    assertThat(rows).hasSameSizeAs(expected);
    for (int row = 0; row < rows.size(); row++) {
      assertThat(rows.get(row).lower()).isCloseTo(expected.get(row).number("lwr"), within(1e-8));
      assertThat(rows.get(row).upper()).isCloseTo(expected.get(row).number("upr"), within(1e-8));
      assertThat(rows.get(row).logDensity())
          .isCloseTo(expected.get(row).number("density"), within(1e-8));
    }
  }

  /** Most of these optima are on the boundary, and some likelihoods have several. */
  @Test
  void neverFallsShortOfLme4WithFewGroups() {
    Needs.r("lme4");
    RandomGenerator random = Simulation.random(4);
    StringJoiner manifest = new StringJoiner(";");
    List<MultilevelFit> fits = new ArrayList<>();
    for (int run = 0; run < Integer.getInteger("runs", 60); run++) {
      VaryingCoefficients design =
          new VaryingCoefficients(4 + run % 5, 12, 2 + run % 2, 0.2 + run % 3 * 0.4, 0.3);
      Columns data =
          design
              .draw(random)
              .where(row -> row % 12 < 4 || random.nextInt(design.groups()) < row / 12)
              .with("other", row -> random.nextInt(5));
      String formula = design.formula() + (run % 7 < 2 ? " + (1 | other)" : "");
      if (data.rows() > design.groups() * design.dimension() + 2) {
        manifest.add(data.write(folder.resolve(run + ".csv")) + ";" + formula);
        fits.add(
            Multilevel.of(formula, data.data())
                .method(fits.size() % 3 == 0 ? Method.ML : Method.REML)
                .fit());
      }
    }
    List<Csv> expected =
        R.table(
            """
            given <- matrix(strsplit(readLines(commandArgs(TRUE)), ";")[[1]], 2)
            fit <- function(i) lme4::lmer(given[2, i], read.csv(given[1, i]), REML = i %% 3 != 1)
            result <- data.frame(likelihood = sapply(seq_len(ncol(given)), function(i) logLik(fit(i))))
            """,
            write(manifest + "\n"));
    assertThat(fits).hasSameSizeAs(expected).allMatch(MultilevelFit::converged);
    assertThat(fits).anyMatch(MultilevelFit::singular).anyMatch(fit -> !fit.singular());
    assertThat(
            IntStream.range(0, fits.size())
                .mapToObj(i -> fits.get(i).logLikelihood() - expected.get(i).number("likelihood"))
                .filter(gain -> gain < -1e-6))
        .isEmpty();
  }

  private Path write(String text) {
    try {
      return Files.writeString(folder.resolve("manifest"), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
