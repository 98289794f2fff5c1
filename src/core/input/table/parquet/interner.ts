const FIRST_SLOTS = 1024;
const MOST_TRIES = 3;

/** Numbers sequences of 32-bit words in order of first appearance, without making a string of any. */
export class Interner {
  count = 0;
  /** The caller writes the sequence here. */
  key = new Int32Array(64);
  /** Pairs of a hash and a place in `stored`, which is 0 for an empty slot. */
  private slots = new Int32Array(2 * FIRST_SLOTS);
  /** For each sequence: its number, its length and its words. */
  private stored = new Int32Array(FIRST_SLOTS);
  private used = 1;
  /** The place after that of the latest sequence, and where the stretch before this one left off. */
  private next = 1;
  private earlier = 1;

  get bytes(): number {
    return 4 * this.used;
  }

  /**
   * A report goes through its precursors in one order again and again, so the next few are tried before the table.
   * Those that the first run lacked lie in a second stretch, in the same order.
   */
  ofKey(length: number): number {
    let place = this.near(this.next, length);
    if (place === 0) {
      place = this.near(this.earlier, length) || this.find(length);
      this.earlier = this.next;
    }
    this.next = place + 2 + length;
    return this.stored[place];
  }

  /** The key's place if it is among the few from `place` on, and else 0. */
  private near(place: number, length: number): number {
    const { stored, used } = this;
    for (let tries = 0; tries < MOST_TRIES && place < used; tries++, place += 2 + stored[place + 1])
      if (this.isAt(place, length)) return place;
    return 0;
  }

  private isAt(place: number, length: number): boolean {
    const { key, stored } = this;
    if (stored[place + 1] !== length) return false;
    let same = 0;
    while (same < length && stored[place + 2 + same] === key[same]) same++;
    return same === length;
  }

  /** The key's place, which is new if it had none. */
  private find(length: number): number {
    const { key, slots } = this;
    let hash = length;
    for (let at = 0; at < length; at++) {
      hash = Math.imul(hash ^ key[at], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    const mask = slots.length - 2;
    for (let slot = (hash << 1) & mask; ; slot = (slot + 2) & mask) {
      const place = slots[slot + 1];
      if (place === 0) return this.add(slot, hash, length);
      if (slots[slot] === hash && this.isAt(place, length)) return place;
    }
  }

  /** The last word holds the bytes that fill no word, and how many they are. */
  ofBytes(view: DataView, start: number, end: number): number {
    const words = (end - start) >> 2;
    if (words >= this.key.length) this.key = new Int32Array(2 * words);
    const { key } = this;
    for (let word = 0; word < words; word++) key[word] = view.getInt32(start + 4 * word, true);
    let last = (end - start) & 3;
    for (let at = start + 4 * words; at < end; at++) last = (last << 8) | view.getUint8(at);
    key[words] = last;
    return this.ofKey(words + 1);
  }

  private add(slot: number, hash: number, length: number): number {
    if (this.used + length + 2 > this.stored.length) {
      const larger = new Int32Array(2 * (this.used + length + 2));
      larger.set(this.stored);
      this.stored = larger;
    }
    this.slots[slot] = hash;
    this.slots[slot + 1] = this.used;
    this.stored[this.used++] = this.count;
    this.stored[this.used++] = length;
    for (let at = 0; at < length; at++) this.stored[this.used++] = this.key[at];
    if (4 * ++this.count > this.slots.length) this.spread();
    return this.used - length - 2;
  }

  private spread(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(2 * old.length));
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] << 1) & (slots.length - 2);
      while (slots[slot + 1] !== 0) slot = (slot + 2) & (slots.length - 2);
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }
}
