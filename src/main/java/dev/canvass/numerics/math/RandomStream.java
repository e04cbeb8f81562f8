package dev.canvass.numerics.math;

import java.util.random.RandomGenerator;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * Blackman and Vigna's xoroshiro128++, feeding Commons RNG's ziggurat samplers. The generator is
 * written out because the fill-in restarts it for each block of each draw, which Commons RNG can
 * only do by allocating a new one.
 */
public final class RandomStream implements RandomGenerator {
  static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;

  /**
   * What a stream is for. Streams of different purposes never coincide. A purpose's key must never
   * change, since the draws depend on it.
   */
  public enum Purpose {
    CHAIN(1),
    RECORD(2),
    FILL_IN(3),
    CLUSTER_SIZES(4),
    CHECK(5),
    PREDICTION(6),
    SIMULATION(7),
    TRUNCATION(8),
    PILOT(9),
    SPREAD(10),
    RESIDUAL_REPLICATES(11),
    DELETION(12),
    QUANTILE_RESIDUALS(13),
    BENCHMARK(14),
    WEIGHTING(15),
    UNITS_OF_SUMS(16),
    CALIBRATION(17),
    AREA_ALLOWANCE(18),
    AGREEMENT(19);

    private final int key;

    Purpose(int key) {
      this.key = key;
    }
  }

  private final long key;
  private final ZigguratSampler.NormalizedGaussian gaussian;
  private final ZigguratSampler.Exponential exponential;
  private long state0;
  private long state1;

  /** The stream that belongs to (seed, purpose, index, 0). */
  public RandomStream(long seed, Purpose purpose, long index) {
    this.key = mix(mix(seed + GOLDEN_GAMMA) + purpose.key * GOLDEN_GAMMA);
    UniformRandomProvider bits = this::nextLong;
    this.gaussian = ZigguratSampler.NormalizedGaussian.of(bits);
    this.exponential = ZigguratSampler.Exponential.of(bits);
    restart(index, 0);
  }

  /** Moves to the start of the stream that belongs to (seed, purpose, index, part). */
  public void restart(long index, long part) {
    long first = mix(key + index * GOLDEN_GAMMA);
    state0 = mix(first + (part + 1) * GOLDEN_GAMMA);
    state1 = mix(first ^ (state0 + GOLDEN_GAMMA));
  }

  /** The generator's 128 bits. */
  public long[] state() {
    return new long[] {state0, state1};
  }

  public void setState(long first, long second) {
    state0 = first;
    state1 = second;
  }

  @Override
  public long nextLong() {
    long a = state0;
    long b = state1;
    long result = output(a, b);
    b ^= a;
    state0 = advanced(a, b);
    state1 = Long.rotateLeft(b, 28);
    return result;
  }

  @Override
  public double nextGaussian() {
    return gaussian.sample();
  }

  /**
   * Writes standard normal draws up to an index. The state stays in registers, which makes it about
   * twice as fast as {@link #nextGaussian}.
   */
  public void fillGaussian(double[] values, int to) {
    int at = fillInside(values, 0, to);
    while (at < to) {
      long bits = nextLong();
      values[at] = Ziggurat.outside(bits, this);
      at = fillInside(values, at + 1, to);
    }
  }

  /** Stops before the bits of the first point that needs more work, and returns its place. */
  private int fillInside(double[] values, int from, int to) {
    long a = state0;
    long b = state1;
    int at = from;
    for (; at < to; at++) {
      long bits = output(a, b);
      if (!Ziggurat.isInside(bits)) {
        break;
      }
      values[at] = Ziggurat.point(bits);
      b ^= a;
      a = advanced(a, b);
      b = Long.rotateLeft(b, 28);
    }
    setState(a, b);
    return at;
  }

  private static long output(long a, long b) {
    return Long.rotateLeft(a + b, 17) + a;
  }

  private static long advanced(long a, long mixed) {
    return Long.rotateLeft(a, 49) ^ mixed ^ (mixed << 21);
  }

  @Override
  public double nextExponential() {
    return exponential.sample();
  }

  /** SplitMix64's finaliser, a bijection of the longs. */
  static long mix(long value) {
    long z = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
