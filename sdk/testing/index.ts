export type { Validity } from "./test-issuer.js";
export { createTestKit, type TestKit, type TestKitOptions } from "./test-kit.js";
