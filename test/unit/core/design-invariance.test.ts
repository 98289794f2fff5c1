// One random design of each kind. The others are in test/statistics.

import { describe } from 'vitest';
import { range } from '../../../src/common/collections.ts';
import { testRandomDesign } from '../../support/random-designs.ts';

describe.each(range(5))('random design %i', testRandomDesign);
