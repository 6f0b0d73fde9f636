import { EWalletError } from "../../core/errors.js";
import { isPlainObject } from "../../core/json/canonical.js";
import { definePolicy, type PolicyOptions } from "../../core/policy/define.js";
import { bindPolicy, parsePolicy, policyHashOf, questionOf, type Policy } from "../../core/policy/policy.js";
import { readManifest } from "../../verifier/circuits.js";
import { editRegistry, type SiteAccess } from "../../verifier/site/edit.js";
import { nameOf } from "../../verifier/site/registry.js";
import { aboutFile, readJsonInput } from "../io/input.js";
import { printLine } from "../io/output.js";
import { printPolicy } from "./list.js";

const MAX_POLICY_BYTES = 262_144;

/** What `definePolicy` takes, or a whole definition such as `policy list --json` prints. */
function readPolicy(value: unknown): Policy {
  if (!isPlainObject(value)) throw new EWalletError("INVALID_POLICY", "A policy is one JSON object");
  if (!("circuitId" in value)) return definePolicy(value as unknown as PolicyOptions);
  const binding = ["verificationKeyId", "verificationKeyFingerprint", "signature"];
  return parsePolicy(Object.fromEntries(Object.entries(value).filter(([name]) => !binding.includes(name))));
}

export async function addPolicy(file: string, access: SiteAccess): Promise<void> {
  const value = await readJsonInput(file, { maxBytes: MAX_POLICY_BYTES });
  const policy = aboutFile(file, () => readPolicy(value));

  const { policies, issuers } = await editRegistry(access, (registry, site) => {
    const definition = bindPolicy(policy, readManifest(site.config.artifacts));
    const same = registry.policies.find((other) => nameOf(other) === nameOf(definition));
    if (!same) return { policies: [...registry.policies, definition] };
    if (policyHashOf(same) === policyHashOf(definition)) return {};
    throw new EWalletError(
      "INVALID_POLICY",
      `${nameOf(same)} exists with another definition; raise the version`,
    );
  });

  const versions = policies.filter(({ policyId }) => policyId === policy.policyId);
  versions.forEach(printPolicy);
  if (versions.filter(({ status }) => status !== "blocked").length > 1) {
    printLine(
      `Challenges offer the newest active one. To stop another: ewallet policy block ${policy.policyId}@VERSION`,
    );
  }
  const { schemaId } = questionOf(policy).schema;
  if (!issuers.some(({ schemas }) => schemas.includes(schemaId))) {
    printLine(`No issuer is trusted for ${schemaId} yet: ewallet trust add URL --schema ${schemaId}`);
  }
}
