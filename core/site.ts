/** Where a builtin was called. Capturing one is cheap: V8 formats the stack only when it is read. */
export class Site {
  declare readonly stack: string;

  constructor() {
    Error.captureStackTrace(this, Site);
  }
}
