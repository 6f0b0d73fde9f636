import { expect, it } from "vitest";
import { generateKey, seal, unseal } from "./cipher.js";

it("opens a record only with its own key and under its own label", async () => {
  const [key, other] = await Promise.all([generateKey(), generateKey()]);
  const plain = Uint8Array.of(1, 2, 3);
  const sealed = await seal(key, "credential/a", plain);
  expect(await unseal(key, "credential/a", sealed)).toEqual(plain);
  expect(await unseal(key, "credential/b", sealed)).toBeUndefined();
  expect(await unseal(other, "credential/a", sealed)).toBeUndefined();
  expect((await seal(key, "credential/a", plain)).iv).not.toEqual(sealed.iv);
});
