// Simulated projects exactly as the first release's build stored them in IndexedDB, each with the parameters file
// and the results.tsv that that build gave. They are never regenerated.

import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';

export const storedProject = (name) =>
  JSON.parse(gunzipSync(readFileSync(`test/fixtures/format-1/${name}.json.gz`)));
