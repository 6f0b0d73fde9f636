/** An error whose `code` is stable and whose message is safe to show: it never holds a secret. */
export class EWalletError<Code extends string = string> extends Error {
  override readonly name = "EWalletError";

  constructor(
    readonly code: Code,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}
