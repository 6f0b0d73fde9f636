import "ewallet-zk/gate";
import type { VerifyResult } from "ewallet-zk";
import { enter, setUpGatedPage } from "../received/handover.js";

document.querySelector("ewallet-gate")?.addEventListener("ewallet-verified", (event) => {
  enter("/prescriptions", (event as CustomEvent<Partial<VerifyResult>>).detail);
});
setUpGatedPage();
