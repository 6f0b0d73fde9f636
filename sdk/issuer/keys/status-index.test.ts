import { expect, it } from "vitest";
import { generateHolderSecret } from "../../core/credential/credential.js";
import { STATUS_LIST_SIZE } from "../../core/status/tree.js";
import { runningIssuer } from "../test-support/running-issuer.js";
import { drawStatusIndex } from "./status-index.js";

const leaveRoomFor = ({ db }, count) => db.run("UPDATE keys SET issued = ?", STATUS_LIST_SIZE - count);
const draw = (store, length) => store.db.write(() => Array.from({ length }, () => drawStatusIndex(store)));

it("spreads indices over the whole list", async () => {
  const { store } = await runningIssuer();
  const sixteenths = (await draw(store, 1000)).map((index) => Math.floor((16 * index) / STATUS_LIST_SIZE));
  expect(new Set(sixteenths).size).toBe(16);
});

it("draws every free index exactly once, in no order, and then says to rotate", async () => {
  const { store } = await runningIssuer();
  leaveRoomFor(store, 500);
  const drawn = await draw(store, 500);
  const inOrder = Array.from({ length: 500 }, (_, index) => index);
  expect(drawn).not.toEqual(inOrder);
  expect(drawn.toSorted((a, b) => a - b)).toEqual(inOrder);
  await expect(draw(store, 1)).rejects.toThrow(/full.*rotate-key/);
});

it("tells the operator of a full list, and the waiting wallet finishes after the rotation", async () => {
  const { store, offer, collect, issuer, errors } = await runningIssuer();
  const waiting = await offer();
  const wallet = { holderSecret: generateHolderSecret() };
  leaveRoomFor(store, 0);
  await expect(offer({ reference: "B" })).rejects.toMatchObject({ code: "STATUS_LIST_FULL" });
  await expect(collect(waiting.offer, wallet)).rejects.toMatchObject({ code: "ISSUER_UNREACHABLE" });
  expect(errors).toMatchObject([{ code: "STATUS_LIST_FULL" }]);

  await issuer.rotateKey();
  await collect(waiting.offer, wallet);
  expect(await issuer.list()).toMatchObject([{ reference: "DK-1001", status: "collected" }]);
});
