// Files on disk as core's byte sources.

import { createHash } from 'node:crypto';
import { open, readdir, stat } from 'node:fs/promises';
import { constants } from 'node:os';
import { basename, join } from 'node:path';
import { fail } from '../common/problems.ts';
import { pickFromFolder } from '../core/input/folder.ts';
import { type ByteSource, READ_BUFFER_BYTES } from '../core/input/table/source.ts';
import { emptyFolder, mayBeSearchResult } from '../core/input/wrong-picks.ts';

export interface DiskFile extends ByteSource {
  readonly path: string;
  /** Milliseconds since 1970. */
  readonly modified: number;
}

const CHECK_PATH = 'Check the path, or choose another.';
const MAKE_ROOM = 'Nothing was changed. Free some space, or choose a folder on another drive.';
const CAUSES: Record<string, readonly [message: string, remedy: string]> = {
  ENOENT: ['There is no such file or folder.', CHECK_PATH],
  EACCES: ['Permission is denied.', CHECK_PATH],
  EPERM: ['Permission is denied.', CHECK_PATH],
  EROFS: ['The drive is read-only.', CHECK_PATH],
  ENOTDIR: ['A part of this path is a file, not a folder.', CHECK_PATH],
  EEXIST: ['This is a file, not a folder.', CHECK_PATH],
  EISDIR: ['This is a folder, not a file.', CHECK_PATH],
  ENAMETOOLONG: ['The path is too long.', CHECK_PATH],
  EBUSY: ['The file is open in another program.', 'Close it there, and try again.'],
  ENOSPC: ['The drive is full.', MAKE_ROOM],
  EDQUOT: ['Your quota on the drive is used up.', MAKE_ROOM],
  EFBIG: ['The file is larger than this drive or your account allows.', MAKE_ROOM],
};

/** Runs file system work on `path`, with a problem in place of the system's error. */
export async function onDisk<Value>(path: string, work: () => Value | Promise<Value>): Promise<Value> {
  try {
    return await work();
  } catch (error) {
    const { code = '', errno, path: failed } = error as NodeJS.ErrnoException;
    // Node has no code for an exceeded quota, only its number.
    const cause = CAUSES[errno === -constants.errno.EDQUOT ? 'EDQUOT' : code];
    if (cause) fail({ file: (code === 'EBUSY' && failed) || path, message: cause[0], remedy: cause[1] });
    throw error;
  }
}

async function* fileChunks(path: string, start: number, end: number): AsyncGenerator<Uint8Array> {
  const handle = await onDisk(path, () => open(path));
  // Two buffers, so that the next read runs while the last chunk is parsed.
  const buffers = [0, 1].map(() => new Uint8Array(Math.min(READ_BUFFER_BYTES, end - start)));
  const read = async (at: number): Promise<Uint8Array> => {
    const [buffer] = buffers.reverse();
    const { bytesRead } = await handle.read(buffer, 0, Math.min(buffer.length, end - at), at);
    return buffer.subarray(0, bytesRead);
  };
  let next = read(start);
  try {
    for (let at = start, chunk = await next; chunk.length > 0; chunk = await next) {
      next = read((at += chunk.length));
      next.catch(() => undefined);
      yield chunk;
    }
  } finally {
    await handle.close();
  }
}

export async function openFile(path: string): Promise<DiskFile> {
  const info = await onDisk(path, () => stat(path));
  if (!info.isFile())
    fail({ file: path, message: 'This is not a regular file.', remedy: 'Give the path of a file on disk.' });
  return {
    path,
    name: basename(path),
    size: info.size,
    modified: Math.floor(info.mtimeMs),
    chunks: (start, end) => fileChunks(path, start, end),
  };
}

/** SHA-256, in hexadecimal. */
export async function checksum(chunks: AsyncIterable<Uint8Array>): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of chunks) hash.update(chunk);
  return hash.digest('hex');
}

export async function fileChecksum(path: string): Promise<string> {
  const file = await openFile(path);
  return checksum(file.chunks(0, file.size));
}

/** Enough to reach combined/txt from a MaxQuant project's folder. */
const MOST_DEPTH = 2;

/** What may be search results in a folder, and the folders in it. */
async function listFolder(path: string): Promise<{ files: DiskFile[]; folders: string[] }> {
  const [files, folders]: [DiskFile[], string[]] = [[], []];
  for (const name of (await onDisk(path, () => readdir(path))).sort()) {
    const info = await stat(join(path, name)).catch(() => undefined);
    if (info?.isDirectory() && !name.startsWith('.')) folders.push(join(path, name));
    else if (info?.isFile() && mayBeSearchResult(name)) files.push(await openFile(join(path, name)));
  }
  return { files, folders };
}

/** Inner folders are looked into only if the outer ones have nothing: they may hold an earlier run's output. */
async function searchResultsIn(paths: readonly string[], depth = 0): Promise<DiskFile[]> {
  const listings = await Promise.all(paths.map(listFolder));
  const picked = await pickFromFolder(listings.flatMap(({ files }) => files));
  if (picked.length > 0 || depth === MOST_DEPTH) return picked;
  const subfolders = listings.flatMap(({ folders }) => folders);
  return searchResultsIn(subfolders, depth + 1);
}

/** The data files at these paths. A folder stands for the search results in it. */
export async function openDataFiles(paths: readonly string[]): Promise<DiskFile[]> {
  const files: DiskFile[] = [];
  for (const path of paths) {
    if (!(await onDisk(path, () => stat(path))).isDirectory()) {
      files.push(await openFile(path));
      continue;
    }
    const picked = await searchResultsIn([path]);
    if (picked.length === 0) fail(emptyFolder(path));
    files.push(...picked);
  }
  return files;
}
