import satisfies from "semver/functions/satisfies.js";
import { parseAs } from "../../core/parse.js";
import { VersionRange, type Policy, type PolicyDefinition } from "../../core/policy/policy.js";
import { editRegistry, type SiteAccess } from "../../verifier/site/edit.js";
import { nameOf } from "../../verifier/site/registry.js";
import { misuse } from "../io/failure.js";
import { printPolicy } from "./list.js";

function withStatus(policy: PolicyDefinition, status: Policy["status"]): PolicyDefinition {
  if (status === "active") return { ...policy, status, deprecatedAt: null };
  if (status === "blocked") return { ...policy, status };
  // A deprecated policy is usable, so deprecating must not lift a block.
  if (policy.status === "blocked") return policy;
  return { ...policy, status, deprecatedAt: policy.deprecatedAt ?? Math.floor(Date.now() / 1000) };
}

export async function setStatus(target: string, status: Policy["status"], access: SiteAccess): Promise<void> {
  const [policyId, ...rest] = target.split("@");
  const range =
    rest.length > 0 ? parseAs(VersionRange, rest.join("@"), "USAGE", "The text after @") : undefined;
  const isTarget = (policy: Policy): boolean =>
    policy.policyId === policyId && (range === undefined || satisfies(policy.version, range));

  const registry = await editRegistry(access, ({ policies }) => {
    if (!policies.some(isTarget))
      throw misuse(`No policy matches ${target}. There are: ${policies.map(nameOf).join(", ")}`);
    return { policies: policies.map((policy) => (isTarget(policy) ? withStatus(policy, status) : policy)) };
  });
  registry.policies.filter(isTarget).forEach(printPolicy);
}
