import { expect, it } from "vitest";
import { createLetterbox, openLetters, sealLetter } from "./letterbox.js";

it("opens its own letters, and passes over a damaged one and another's", async () => {
  const [own, other] = await Promise.all([createLetterbox(), createLetterbox()]);
  const plain = Uint8Array.of(1, 2, 3);
  const letter = await sealLetter(own.publicKey, plain);
  const damaged = { ...letter, ephemeralKey: letter.ephemeralKey.map((byte) => byte ^ 1) };
  expect(
    await openLetters(own.privateKey, [damaged, letter, await sealLetter(other.publicKey, plain)]),
  ).toEqual([undefined, plain, undefined]);
});
