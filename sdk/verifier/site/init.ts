import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { EWalletError } from "../../core/errors.js";
import { BUILT_IN_POLICIES } from "../../core/policy/built-in.js";
import { bindPolicy } from "../../core/policy/policy.js";
import { generateSigningKey, privateKeyToPem, publicKeyToPem } from "../../core/zlar/keys.js";
import { readManifest } from "../circuits.js";
import { replaceJson } from "../files.js";
import { FILES, parseConfig } from "./folder.js";
import { signRegistry } from "./registry.js";

/** Writes a new site's folder: the built-in policies, and no issuer yet. It overwrites nothing. */
export function initSite(
  directory: string,
  settings: { origin: string; allowDevelopmentKeys: boolean },
): void {
  const config = { format: "ewallet-site", version: 1, ...settings };
  parseConfig(config);
  const taken = Object.values(FILES).find((name) => existsSync(join(directory, name)));
  if (taken) {
    throw new EWalletError("INVALID_CONFIG", `${join(directory, taken)} exists already; nothing was changed`);
  }
  const manifest = readManifest();
  const policies = BUILT_IN_POLICIES.map((policy) => bindPolicy(policy, manifest));
  const { privateKey, publicKey } = generateSigningKey();
  const write = (name: string, text: string, mode?: number): void =>
    writeFileSync(join(directory, name), text, { flag: "wx", flush: true, mode });

  mkdirSync(directory, { recursive: true });
  const ignored = [FILES.privateKey, FILES.secret, `${FILES.state}/`].map((name) => `/${name}\n`).join("");
  const ignoreFile = join(directory, ".gitignore");
  writeFileSync(ignoreFile, (existsSync(ignoreFile) ? "\n" : "") + ignored, { flag: "a" });
  write(FILES.privateKey, privateKeyToPem(privateKey), 0o600);
  write(FILES.secret, `${randomBytes(32).toString("base64url")}\n`, 0o600);
  write(FILES.publicKey, publicKeyToPem(publicKey));
  replaceJson(join(directory, FILES.registry), signRegistry({ policies, issuers: [] }, 1, privateKey));
  replaceJson(join(directory, FILES.config), config);
}
