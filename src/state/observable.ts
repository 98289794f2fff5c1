/** State that tells its listeners when it has changed. */
export class Observable {
  private readonly listeners = new Set<() => void>();

  /** Returns the function that ends the subscription. */
  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  protected notify(): void {
    for (const listener of [...this.listeners]) listener();
  }
}

/** An observable with one `state`, which is replaced as a whole. */
export abstract class Stateful<State> extends Observable {
  abstract state: State;

  protected setState(state: State): void {
    this.state = state;
    this.notify();
  }
}

/** Remembers the result for the latest arguments, which are compared by identity. */
export function memoised<Inputs extends readonly unknown[], Result>(
  compute: (...inputs: Inputs) => Result,
): (...inputs: Inputs) => Result {
  let last: { inputs: Inputs; result: Result } | undefined;
  return (...inputs) => {
    if (last?.inputs.length !== inputs.length || inputs.some((input, at) => input !== last?.inputs[at]))
      last = { inputs, result: compute(...inputs) };
    return last.result;
  };
}
