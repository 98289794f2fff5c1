// What the app has worked out for itself, and how far that can be trusted.

/** A sure guess is applied and shown. An unsure one is a question in the page, and a warning in the command. */
export interface Guess<Value> {
  readonly value: Value;
  /** One sentence for the user that says what the guess rests on. */
  readonly evidence: string;
  readonly isSure: boolean;
}
