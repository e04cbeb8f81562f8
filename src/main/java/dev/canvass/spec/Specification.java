package dev.canvass.spec;

import com.google.gson.annotations.SerializedName;
import dev.canvass.data.table.Table;
import dev.canvass.formula.Formula;
import dev.canvass.gibbs.Sampler;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.population.Inquiry;
import dev.canvass.population.statistic.Request;
import dev.canvass.runtime.value.Records;
import dev.canvass.runtime.value.Records.Accessor;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that a user says about a survey fit, whether in a model file or from Java, as one immutable
 * value. A setting is a component of one of its groups. That alone has it stored, compared and sent
 * to remote workers, under the component's name in snake case or else its {@code SerializedName}.
 *
 * <pre>{@code
 * Specification longer = specification.with(SamplerSettings::draws, 4000);
 * }</pre>
 */
public record Specification(
    @SerializedName("format") DataFiles files,
    ModelSettings model,
    SamplerSettings sampler,
    EstimateSettings estimates,
    ReportSettings report,
    RunSettings run) {

  /** With every default. */
  public static Specification of(Formula formula, TableSource sample) {
    return new Specification(
        new DataFiles(sample, null),
        ModelSettings.of(formula),
        SamplerSettings.DEFAULT,
        EstimateSettings.DEFAULT,
        ReportSettings.DEFAULT,
        RunSettings.onAllCores());
  }

  /** A copy with another value of one setting, or of one whole group. */
  public <R extends Record, V> Specification with(Accessor<R, V> setting, @Nullable V value) {
    return Records.with(this, setting, value);
  }

  /** Like {@link #with}, but an empty value leaves the setting as it is. */
  public <R extends Record, V> Specification withGiven(Accessor<R, V> setting, Optional<V> value) {
    return value.map(given -> with(setting, given)).orElse(this);
  }

  /** A copy with one more element at the end of a list. */
  public <R extends Record, V> Specification withAdded(Accessor<R, List<V>> list, V element) {
    return Records.change(
        this, list, old -> Stream.concat(old.stream(), Stream.of(element)).toList());
  }

  /** A copy with one entry of a map added or replaced. */
  public <R extends Record, K, V> Specification withEntry(
      Accessor<R, Map<K, V>> map, K key, V value) {
    return Records.change(
        this,
        map,
        old -> {
          Map<K, V> changed = new LinkedHashMap<>(old);
          changed.put(key, value);
          return changed;
        });
  }

  /**
   * A copy with one setting of a random term changed.
   *
   * @param term a name as {@link Formula#termsNamed} takes it
   */
  public <V> Specification withEffect(String term, Accessor<EffectSettings, V> setting, V value) {
    String name = model.formula().termNames().get(model.formula().termsNamed(term)[0]);
    EffectSettings own = model.effects().getOrDefault(name, EffectSettings.NONE);
    return withEntry(ModelSettings::effects, name, Records.with(own, setting, value));
  }

  /** Every file that a fit reads, and that no result may replace. */
  public List<Path> inputFiles() {
    List<@Nullable TableSource> sources =
        new ArrayList<>(Arrays.asList(files.sample(), files.population()));
    model.effects().values().stream()
        .map(EffectSettings::neighbours)
        .filter(Objects::nonNull)
        .forEach(neighbours -> sources.add(neighbours.source()));
    for (BenchmarkSettings benchmark : estimates.benchmarks()) {
      if (benchmark.target() instanceof BenchmarkSettings.TableTarget table) {
        sources.add(table.source());
      }
    }
    List<Path> paths = new ArrayList<>();
    for (TableSource source : sources) {
      if (source instanceof TableSource.OnDisk input) {
        paths.add(input.file());
      }
    }
    report.maps().values().forEach(map -> paths.add(map.file()));
    return paths;
  }

  /** The sample's table, with the stated levels. Other tables take them from it. */
  public Table readSample(Consumer<String> warnings) {
    return files.sample().read(warnings).withLevels(model.levels());
  }

  /** The estimates that were asked for, and those that the benchmarks need. */
  public List<Request> allRequests() {
    List<Request> asked = estimates.requests();
    return Stream.concat(
            asked.stream(),
            estimates.benchmarks().stream()
                .flatMap(each -> each.requests(asked, model.formula().responses()).stream()))
        .toList();
  }

  /** What is asked of the population, given the sample that is fitted. */
  public Inquiry inquiry(SampleTable sample) {
    return new Inquiry(sample, estimates.frame(), allRequests(), model.adaptive());
  }

  /** Refuses settings that no sampler could run with. */
  public Sampler newSampler() {
    Sampler made =
        new Sampler()
            .chains(sampler.chains())
            .warmup(sampler.warmupOf(false))
            .draws(sampler.draws())
            .seed(sampler.seed())
            .threads(run.threads());
    return sampler.thin() == SamplerSettings.AUTOMATIC ? made : made.thin(sampler.thin());
  }
}
