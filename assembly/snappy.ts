// Decodes Snappy's raw format into this module's own memory. The libraries allocate each page anew, or are a fifth as fast.

/** Copies may run this far past their end. */
const SLACK: usize = 32;

export const input: usize = (__heap_base + 15) & ~15;

/** Makes room, and returns where the output will be. */
export function reserve(length: usize, size: usize): usize {
  const output = input + length + SLACK;
  const pages = <i32>((output + size + SLACK + 0xffff) >>> 16) - memory.size();
  if (pages > 0 && memory.grow(pages) < 0) unreachable();
  return output;
}

/** Whether the input is sound, and gives exactly `size` bytes. */
export function decode(length: usize, size: usize): bool {
  const inputEnd = input + length;
  const output = inputEnd + SLACK;
  const end = output + size;
  let at = input;
  let out = output;
  // The size comes first, seven bits to a byte.
  while (at < inputEnd && load<u8>(at++) >= 128);
  while (at < inputEnd) {
    const tag = <usize>load<u8>(at++);
    const kind = tag & 3;
    let count = (tag >> 2) + 1;
    if (kind == 0) {
      if (count > 60) {
        const bytes = count - 60;
        count = <usize>(load<u32>(at) & (u32.MAX_VALUE >> (<u32>(32 - 8 * bytes)))) + 1;
        at += bytes;
      }
      if (at > inputEnd || count == 0 || count > inputEnd - at || count > end - out) return false;
      if (count > 16) memory.copy(out, at, count);
      else {
        store<u64>(out, load<u64>(at));
        store<u64>(out, load<u64>(at, 8), 8);
      }
      at += count;
    } else {
      let back: usize;
      if (kind == 1) {
        count = ((tag >> 2) & 7) + 4;
        back = ((tag >> 5) << 8) | (<usize>load<u8>(at));
      } else back = kind == 2 ? <usize>load<u16>(at) : <usize>load<u32>(at);
      at += (<usize>1) << (kind - 1);
      if (back == 0 || back > out - output || count > end - out) return false;
      // A copy may repeat what it has just written.
      if (back >= 8)
        for (let step: usize = 0; step < count; step += 8)
          store<u64>(out + step, load<u64>(out + step - back));
      else for (let step: usize = 0; step < count; step++) store<u8>(out + step, load<u8>(out + step - back));
    }
    out += count;
  }
  return at == inputEnd && out == end;
}
