// Reads one search result file, or one byte range of it, into packed measurements.

import { attempt } from '../common/problems.ts';
import type { PassSetup } from '../core/input/collector.ts';
import { Packer } from '../core/input/pack.ts';
import { guessSetup, splitFile, streamFile } from '../core/input/read.ts';
import { type ByteRange, type ByteSource, blobSource } from '../core/input/table/source.ts';
import type { ReadChoices } from '../core/model/reading.ts';
import { byteCounter, exposeWorker } from './endpoint.ts';

let source: ByteSource | undefined;

/** A worker reads one file in its life. */
const sourceOf = (file: File): ByteSource => (source ??= blobSource(file, file.name));

const api = {
  split: (file: File, count: number, choices: ReadChoices) =>
    attempt('Reading', () => splitFile(sourceOf(file), count, choices)),

  guess: (file: File, choices: ReadChoices) => attempt('Reading', () => guessSetup(sourceOf(file), choices)),

  read: (file: File, range: ByteRange | undefined, setup: PassSetup, onProgress: (bytes: number) => void) =>
    attempt('Reading', async () => {
      const packer = new Packer();
      const options = { range, onBytes: byteCounter(onProgress) };
      const { head, ...pass } = await streamFile(sourceOf(file), packer.add, options, setup);
      return { ...pass, part: packer.finish(head) };
    }),
};

export type ReadApi = typeof api;
exposeWorker(api);
