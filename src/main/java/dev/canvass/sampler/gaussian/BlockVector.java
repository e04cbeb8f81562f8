package dev.canvass.sampler.gaussian;

import dev.canvass.numerics.math.Vectors;
import dev.canvass.sampler.products.CrossProducts;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** A vector over the {@link GaussianBlock}: the coefficients b, and the effects u. */
public final class BlockVector {
  public final double[] b;

  /** {@code [term][effect][level]}. */
  public final double[][][] u;

  private final double[][] parts;

  /** Zeros. */
  public BlockVector(CrossProducts products) {
    this(new double[products.layout.coefficients()], products.newEffects());
  }

  /** A view of these arrays. */
  public BlockVector(double[] b, double[][][] u) {
    this.b = b;
    this.u = u;
    this.parts =
        Stream.concat(Stream.of(b), Arrays.stream(u).flatMap(Arrays::stream))
            .toArray(double[][]::new);
  }

  public BlockVector zeros() {
    BlockVector zeros =
        new BlockVector(b.clone(), Arrays.stream(u).map(Vectors::copy).toArray(double[][][]::new));
    zeros.clear();
    return zeros;
  }

  public void clear() {
    for (double[] part : parts) {
      Arrays.fill(part, 0);
    }
  }

  public void set(BlockVector other) {
    for (int i = 0; i < parts.length; i++) {
      System.arraycopy(other.parts[i], 0, parts[i], 0, parts[i].length);
    }
  }

  public void setNoise(RandomGenerator random) {
    for (double[] part : parts) {
      for (int i = 0; i < part.length; i++) {
        part[i] = random.nextGaussian();
      }
    }
  }

  public void scale(double factor) {
    for (double[] part : parts) {
      Vectors.scale(part, factor, part.length);
    }
  }

  public void addScaled(double factor, BlockVector other) {
    for (int i = 0; i < parts.length; i++) {
      Vectors.addScaled(parts[i], factor, other.parts[i], parts[i].length);
    }
  }

  public double dot(BlockVector other) {
    double sum = 0;
    for (int i = 0; i < parts.length; i++) {
      sum += Vectors.dot(parts[i], other.parts[i], parts[i].length);
    }
    return sum;
  }
}
