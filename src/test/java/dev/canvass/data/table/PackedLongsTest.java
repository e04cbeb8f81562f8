package dev.canvass.data.table;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.data.table.cells.PackedLongs;
import dev.canvass.support.Simulation;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.LongStream;
import org.apache.commons.lang3.SerializationUtils;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class PackedLongsTest {
  private final RandomGenerator random = Simulation.random(1);

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 300, 511, 512, 513, 1500})
  void aCopyAndASentListGrowApartFromTheOriginal(int size) {
    for (int bits : new int[] {1, 7, 33, 64}) {
      long[] values =
          LongStream.generate(() -> random.nextLong() >> (64 - bits)).limit(size + 600).toArray();
      PackedLongs original = new PackedLongs();
      Arrays.stream(values, 0, size).forEach(original::add);
      PackedLongs[] others = {original.copy(), SerializationUtils.roundtrip(original)};
      LongStream.range(0, 600).forEach(original::add);
      for (PackedLongs other : others) {
        Arrays.stream(values, size, values.length).forEach(other::add);
        assertThat(other.toArray()).containsExactly(values);
      }
      assertThat(Arrays.copyOfRange(original.toArray(), size, size + 600))
          .containsExactly(LongStream.range(0, 600).toArray());
    }
  }
}
