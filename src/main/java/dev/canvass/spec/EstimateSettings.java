package dev.canvass.spec;

import com.google.gson.annotations.SerializedName;
import dev.canvass.design.DesignSettings;
import dev.canvass.population.frame.FrameSettings;
import dev.canvass.population.statistic.Request;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The settings that take the posterior's draws to the population's figures. They may change without
 * a new fit.
 *
 * @param sliceRows a census of more rows is streamed, in slices of about so many
 */
public record EstimateSettings(
    @SerializedName("population") FrameSettings frame,
    @Nullable String weight,
    @Nullable DesignSettings design,
    @SerializedName("estimate") List<Request> requests,
    @SerializedName("benchmark") List<BenchmarkSettings> benchmarks,
    int sliceRows) {
  static final EstimateSettings DEFAULT =
      new EstimateSettings(
          new FrameSettings(null, false, 0, false),
          /* weight= */ null,
          /* design= */ null,
          /* requests= */ List.of(),
          /* benchmarks= */ List.of(),
          /* sliceRows= */ 500_000);

  public EstimateSettings {
    requests = List.copyOf(requests);
    benchmarks = List.copyOf(benchmarks);
  }

  public boolean weightedFit() {
    return design != null && design.weightedFit();
  }
}
