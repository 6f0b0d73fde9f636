import { SaxesParser } from "saxes";
import { refuseRegister } from "../sheet.js";
import { DAMAGED } from "./zip.js";

const CHUNK_BYTES = 65_536;
const MAX_DEPTH = 64;

export interface XmlVisitor {
  open?(name: string, attributes: Record<string, string>): void;
  /** `text` is what stood directly before the end tag. */
  close?(name: string, text: string): void;
  isDone?(): boolean;
}

export const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

/** Walks a part without building a tree. Names lose their prefix, and no entity is ever expanded. */
export function walkXml(part: Buffer | undefined, visitor: XmlVisitor): void {
  if (!part) return;
  const parser = new SaxesParser({ xmlns: false, position: false });
  let [text, depth] = ["", 0];
  parser.on("error", () => refuseRegister(DAMAGED));
  parser.on("doctype", () => refuseRegister(DAMAGED));
  parser.on("text", (more) => (text += more));
  parser.on("cdata", (more) => (text += more));
  parser.on("opentag", ({ name, attributes }) => {
    if (++depth > MAX_DEPTH) refuseRegister(DAMAGED);
    text = "";
    visitor.open?.(localName(name), attributes);
  });
  parser.on("closetag", ({ name }) => {
    depth--;
    visitor.close?.(localName(name), text);
  });

  const decoder = new TextDecoder(part[0] === 0xff ? "utf-16le" : "utf-8");
  for (let at = 0; at < part.length; at += CHUNK_BYTES) {
    if (visitor.isDone?.()) return;
    parser.write(decoder.decode(part.subarray(at, at + CHUNK_BYTES), { stream: true }));
  }
  parser.close();
}

/** Gathers the runs of a shared or inline string, without their phonetic guides. */
export function richText(): Required<Pick<XmlVisitor, "open" | "close">> & { take(): string } {
  let [runs, isPhonetic] = ["", false];
  return {
    open(name) {
      if (name === "rPh") isPhonetic = true;
    },
    close(name, text) {
      if (name === "rPh") isPhonetic = false;
      if (name === "t" && !isPhonetic) runs += text;
    },
    take() {
      const whole = runs.replace(/_x([0-9A-F]{4})_/gi, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
      runs = "";
      return whole;
    },
  };
}
