/** AES-256-GCM. Each ciphertext is bound to a label, so that one record cannot stand in for another. */
export interface Sealed {
  iv: Uint8Array<ArrayBuffer>;
  data: Uint8Array<ArrayBuffer>;
}

export const AES = { name: "AES-GCM", length: 256 };
export const AES_USES: KeyUsage[] = ["encrypt", "decrypt"];

export function generateKey(): Promise<CryptoKey> {
  return crypto.subtle.generateKey(AES, false, AES_USES);
}

export function importKey(raw: Uint8Array): Promise<CryptoKey> {
  return crypto.subtle.importKey("raw", new Uint8Array(raw), AES, false, AES_USES);
}

function parameters(iv: Sealed["iv"], label: string): AesGcmParams {
  return { name: AES.name, iv, additionalData: new TextEncoder().encode(label) };
}

export async function seal(key: CryptoKey, label: string, plain: Uint8Array): Promise<Sealed> {
  const iv = crypto.getRandomValues(new Uint8Array(12));
  const data = await crypto.subtle.encrypt(parameters(iv, label), key, new Uint8Array(plain));
  return { iv, data: new Uint8Array(data) };
}

/** Undefined for the wrong key, the wrong label or a changed byte: GCM cannot tell them apart. */
export async function unseal(key: CryptoKey, label: string, sealed: Sealed): Promise<Uint8Array | undefined> {
  try {
    return new Uint8Array(await crypto.subtle.decrypt(parameters(sealed.iv, label), key, sealed.data));
  } catch {
    return undefined;
  }
}

export function encodeJson(value: unknown): Uint8Array {
  return new TextEncoder().encode(JSON.stringify(value));
}

/** For bytes that `encodeJson` made and GCM has just authenticated. */
export function decodeJson(bytes: Uint8Array): unknown {
  return JSON.parse(new TextDecoder().decode(bytes));
}
