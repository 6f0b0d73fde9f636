/** Ed25519 keys as raw 32 bytes, and as the PEM files of RFC 8410 that openssl and node:crypto write. */
import { ed25519 } from "@noble/curves/ed25519.js";
import { base64, hex } from "@scure/base";
import { EWalletError } from "../errors.js";

// DER is unambiguous, so every such key is one fixed header and then its 32 bytes.
const DER_HEADER = {
  "PRIVATE KEY": "302e020100300506032b657004220420",
  "PUBLIC KEY": "302a300506032b6570032100",
};
type Label = keyof typeof DER_HEADER;

export function assertKey(key: Uint8Array): Uint8Array {
  if (key instanceof Uint8Array && key.length === 32) return key;
  throw new EWalletError("INVALID_KEY", "An Ed25519 key must be a Uint8Array of 32 bytes");
}

export function generateSigningKey(): { privateKey: Uint8Array; publicKey: Uint8Array } {
  const { secretKey, publicKey } = ed25519.keygen();
  return { privateKey: secretKey, publicKey };
}

export function publicKeyOf(privateKey: Uint8Array): Uint8Array {
  return ed25519.getPublicKey(assertKey(privateKey));
}

function toPem(label: Label, key: Uint8Array): string {
  const der = hex.decode(DER_HEADER[label] + hex.encode(assertKey(key)));
  return `-----BEGIN ${label}-----\n${base64.encode(der)}\n-----END ${label}-----\n`;
}

function whyAbsent(label: Label, text: string): string {
  if (text.includes("BEGIN ENCRYPTED PRIVATE KEY"))
    return "The key is encrypted; decrypt it with openssl pkey";
  const found = /-----BEGIN ([A-Z ]{1,30})-----/.exec(text)?.[1];
  if (found === label) return `The PEM ${label} block is damaged or cut short`;
  return `Expected an Ed25519 key in PEM (BEGIN ${label})${found ? `, but found ${found}` : ""}`;
}

function fromPem(label: Label, text: string): Uint8Array {
  const body = new RegExp(`-----BEGIN ${label}-----([\\sA-Za-z0-9+/=]*)-----END ${label}-----`).exec(
    text,
  )?.[1];
  let der: string;
  try {
    der = hex.encode(base64.decode(body?.replace(/\s/g, "") ?? "absent"));
  } catch {
    throw new EWalletError("INVALID_KEY", whyAbsent(label, text));
  }
  const header = DER_HEADER[label];
  if (!der.startsWith(header) || der.length !== header.length + 64) {
    throw new EWalletError("INVALID_KEY", `The PEM ${label} is not an Ed25519 key`);
  }
  return hex.decode(der.slice(header.length));
}

/** PKCS#8, unencrypted. */
export function privateKeyToPem(privateKey: Uint8Array): string {
  return toPem("PRIVATE KEY", privateKey);
}

/** SubjectPublicKeyInfo. */
export function publicKeyToPem(publicKey: Uint8Array): string {
  return toPem("PUBLIC KEY", publicKey);
}

export function privateKeyFromPem(text: string): Uint8Array {
  return fromPem("PRIVATE KEY", text);
}

export function publicKeyFromPem(text: string): Uint8Array {
  return fromPem("PUBLIC KEY", text);
}
