import { EWallet } from "ewallet-zk";
import { explain, PATIENCE } from "../frame/requests.js";
import { enter, setUpGatedPage } from "../received/handover.js";

const button = document.querySelector<HTMLButtonElement>("#prove");
const status = document.getElementById("status");

async function prove(): Promise<string> {
  const result = await EWallet.verifyPolicy("age_over_18", PATIENCE);
  if (!result.verified) return `Our server refused the proof (${result.reason}).`;
  enter("/cellar", result);
  return "Thank you. Opening the cellar…";
}

if (button && status) {
  button.addEventListener("click", async () => {
    button.disabled = true;
    status.textContent = "Waiting for your wallet…";
    status.textContent = await prove().catch(explain);
    button.disabled = false;
  });
}
setUpGatedPage();
