import type { Command } from "commander";
import { originOf } from "./io/arguments.js";
import { printLine } from "./io/output.js";
import { SITE_FOLDER_OPTION } from "./site-options.js";

interface Flags {
  dir: string;
  origin: string;
  allowDevelopmentKeys: boolean;
}

const CONTENTS = `  config.json        the origin and other settings
  registry.json      policies and trusted issuers, signed by the site's key
  site-key.pem       signs the registry (secret; a server does not need it)
  site-key.pub.pem   checks the registry
  session-secret     seals session cookies (secret)`;

const ALLOWED =
  "Development keys are allowed. Whoever made them could forge proofs, so do not go live with them.";
const NOT_ALLOWED = `The packaged circuit keys are for development, and this site will not start with them.
Install a ceremony's keys (ewallet ceremony --help), or to try EWallet out set "allowDevelopmentKeys": true in config.json.`;

export function registerInit(program: Command): void {
  program
    .command("init")
    .description("write a site's keys and configuration")
    .option("--origin <origin>", "the site as browsers see it", originOf, "http://localhost:3000")
    .option("--allow-development-keys", "accept the packaged circuit keys, to try EWallet out", false)
    .option(...SITE_FOLDER_OPTION)
    .action(async ({ dir, origin, allowDevelopmentKeys }: Flags) => {
      const { initSite } = await import("../verifier/site/init.js");
      initSite(dir, { origin, allowDevelopmentKeys });
      printLine(`Set up ${origin} in ${dir}:\n${CONTENTS}\n`);
      printLine(allowDevelopmentKeys ? ALLOWED : NOT_ALLOWED);
      printLine("Next, trust an issuer: ewallet trust add URL");
    });
}
