package dev.canvass.data.netcdf;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class NetCdfWriterTest {
  /** Each response adds three dimensions, and HDF5's smallest heap holds 169. */
  @Test
  void aFileHoldsAnyNumberOfDimensions(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("many.nc");
    NetCdfWriter.write(
        file,
        root -> {
          NetCdfWriter.Group group = root.group("data");
          for (int i = 0; i < 200; i++) {
            group.vector(
                "y" + i,
                group.numbered("row" + i, new int[] {i}),
                NumberType.FLOAT,
                new double[] {i});
          }
        });
    try (NetCdfReader reader = new NetCdfReader(file)) {
      assertThat(reader.variables("data").all())
          .hasSize(200)
          .allMatch(y -> y.dimensions().equals(List.of(y.name().replace("y", "row"))));
    }
  }
}
