/** A short run shows nothing. */
const QUIET_MS = 1000;
const INTERVAL_MS = 200;

/** One line that rewrites itself, and only on a terminal. Call `clear` before anything else is printed. */
export class Progress {
  private next = performance.now() + QUIET_MS;
  private isShown = false;

  constructor(private readonly stream: Pick<NodeJS.WriteStream, 'isTTY' | 'write'> = process.stderr) {}

  readonly show = (stage: string, share?: number): void => {
    if (!this.stream.isTTY || performance.now() < this.next) return;
    this.next = performance.now() + INTERVAL_MS;
    this.isShown = true;
    this.stream.write(
      `\r\x1b[K${stage}…${share === undefined ? '' : ` ${Math.min(100, Math.floor(100 * share))}%`}`,
    );
  };

  clear(): void {
    if (this.isShown) this.stream.write('\r\x1b[K');
    this.isShown = false;
  }

  async during<Value>(work: () => Value | Promise<Value>): Promise<Value> {
    try {
      return await work();
    } finally {
      this.clear();
    }
  }
}
