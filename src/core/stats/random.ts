import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { cos, log } from './elementary.ts';

/** The same numbers for the same seed, on every machine. */
export class Random {
  private readonly generator;

  constructor(seed: number) {
    this.generator = xoroshiro128plus(seed);
    // Close seeds start out close; a jump separates them.
    this.generator.jump();
  }

  uniform(): number {
    return uniformFloat64(this.generator);
  }

  /** Box and Muller's transform. */
  normal(centre = 0, spread = 1): number {
    return centre + spread * Math.sqrt(-2 * log(1 - this.uniform())) * cos(2 * Math.PI * this.uniform());
  }

  /** From 0 up to, but not including, `count`. */
  integer(count: number): number {
    return Math.floor(this.uniform() * count);
  }
}
