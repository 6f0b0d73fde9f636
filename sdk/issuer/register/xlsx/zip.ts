/** Reads parts of a ZIP archive with zlib, which stops at a set size; a bomb costs neither memory nor time. */
import { crc32, inflateRawSync } from "node:zlib";
import { EWalletError } from "../../../core/errors.js";
import { refuseRegister } from "../sheet.js";

const MAX_UNPACKED_BYTES = 192 * 1024 * 1024;
const IN_ZIP64 = 0xffffffff;

interface Entry {
  isStored: boolean;
  crc: number;
  size: number;
  packedSize: number;
  offset: number;
}

export const DAMAGED = "The workbook is damaged or is not xlsx. Open it and save it again as xlsx or CSV.";

function orDamaged<Result>(step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    if (error instanceof EWalletError) throw error;
    return refuseRegister(DAMAGED);
  }
}

/** Streaming writers put even small sizes in the ZIP64 field, in this order. */
function widen(values: number[], extra: Buffer): number[] {
  if (!values.includes(IN_ZIP64)) return values;
  let at = 0;
  while (extra.readUInt16LE(at) !== 1) at += 4 + extra.readUInt16LE(at + 2);
  at -= 4;
  return values.map((value) => (value === IN_ZIP64 ? Number(extra.readBigUInt64LE((at += 8))) : value));
}

function readDirectory(zip: Buffer): Map<string, Entry> {
  let at = zip.readUInt32LE(zip.lastIndexOf("PK\x05\x06", undefined, "latin1") + 16);
  if (at === IN_ZIP64)
    at = Number(zip.readBigUInt64LE(zip.lastIndexOf("PK\x06\x06", undefined, "latin1") + 48));
  const entries = new Map<string, Entry>();
  while (zip.readUInt32LE(at) === 0x02014b50) {
    const nameEnd = at + 46 + zip.readUInt16LE(at + 28);
    const extraEnd = nameEnd + zip.readUInt16LE(at + 30);
    const narrow = [24, 20, 42].map((field) => zip.readUInt32LE(at + field));
    const [size = 0, packedSize = 0, offset = 0] = widen(narrow, zip.subarray(nameEnd, extraEnd));
    const name = zip
      .toString("utf8", at + 46, nameEnd)
      .replaceAll("\\", "/")
      .toLowerCase();
    entries.set(name, {
      isStored: zip.readUInt16LE(at + 10) === 0,
      crc: zip.readUInt32LE(at + 16),
      size,
      packedSize,
      offset,
    });
    at = extraEnd + zip.readUInt16LE(at + 32);
  }
  return entries;
}

function unpack(zip: Buffer, { isStored, crc, size, packedSize, offset }: Entry): Buffer {
  const start = offset + 30 + zip.readUInt16LE(offset + 26) + zip.readUInt16LE(offset + 28);
  const packed = zip.subarray(start, start + packedSize);
  const part = isStored
    ? packed
    : inflateRawSync(packed, { maxOutputLength: size + 1, chunkSize: size + 64 });
  return part.length === size && crc32(part) === crc ? part : refuseRegister(DAMAGED);
}

/** Gives a part's bytes by its name, in any case. */
export function openZip(zip: Buffer): (name: string) => Buffer | undefined {
  const entries = orDamaged(() => readDirectory(zip));
  const parts = new Map<Entry, Buffer>();
  let unpacked = 0;
  return (name) => {
    const entry = entries.get(name.toLowerCase());
    if (!entry || parts.has(entry)) return entry && parts.get(entry);
    unpacked += entry.size;
    if (unpacked > MAX_UNPACKED_BYTES) {
      refuseRegister(
        `The workbook unpacks to more than ${MAX_UNPACKED_BYTES >> 20} MB. Save the register as CSV.`,
      );
    }
    parts.set(
      entry,
      orDamaged(() => unpack(zip, entry)),
    );
    return parts.get(entry);
  };
}
