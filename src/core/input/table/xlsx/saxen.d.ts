// The part of saxen that is used here. The package has no types.

declare module 'saxen' {
  export class Parser {
    on(
      event: 'openTag',
      handle: (name: string, attributes: () => Partial<Record<string, string>>) => void,
    ): this;
    on(event: 'closeTag' | 'text' | 'cdata', handle: (text: string) => void): this;
    on(event: 'error', handle: () => void): this;
    write(xml: string): this;
    end(): void;
  }
}
