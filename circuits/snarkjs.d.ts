import "snarkjs";

declare module "snarkjs" {
  /** Exported by snarkjs but absent from its published types. */
  export namespace curves {
    function getCurveFromName(name: string): Promise<{ terminate(): Promise<void> }>;
  }
}
