import type { Command } from "commander";
import { printLine } from "../io/output.js";
import { issuerCommand, withIssuer, type IssuerFlags } from "./open.js";

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

async function revoke(references: string[], flags: IssuerFlags & { schema?: string }): Promise<void> {
  const { credentials, offers } = await withIssuer(flags, (issuer) => issuer.revoke(references, flags));
  if (credentials + offers === 0) return printLine("Revoked. No credential or offer was still live.");
  printLine(`Revoked ${counted(credentials, "credential")} and withdrew ${counted(offers, "offer")}.`);
}

export function registerRevoke(issuer: Command): void {
  issuerCommand(issuer, "revoke", "revoke the credentials, and withdraw the offers, of references")
    .argument("<reference...>", "as in the register")
    .option("--schema <id>", "only this kind of credential")
    .action(revoke);
}
