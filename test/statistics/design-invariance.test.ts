// The first five random designs are among the unit tests.

import { describe } from 'vitest';
import { range } from '../../src/common/collections.ts';
import { testRandomDesign } from '../support/random-designs.ts';

describe.each(range(40).slice(5))('random design %i', testRandomDesign);
