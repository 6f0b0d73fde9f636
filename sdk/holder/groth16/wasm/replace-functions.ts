import { type Code, flatten, SECTION, section, sized } from "./encoding.js";

class Cursor {
  private offset = 0;
  constructor(private readonly bytes: Uint8Array) {}

  get done(): boolean {
    return this.offset >= this.bytes.length;
  }

  unsigned(): number {
    const byte = this.bytes[this.offset++];
    if (byte === undefined) throw new RangeError("The module is cut short");
    return byte < 0x80 ? byte : (byte & 0x7f) + 0x80 * this.unsigned();
  }

  sized(): Uint8Array {
    const length = this.unsigned();
    if (this.offset + length > this.bytes.length) throw new RangeError("The module is cut short");
    return this.bytes.subarray(this.offset, (this.offset += length));
  }

  text(): string {
    return new TextDecoder().decode(this.sized());
  }

  vector<T>(read: (cursor: Cursor) => T): T[] {
    const items: T[] = [];
    for (let left = this.unsigned(); left > 0; left--) items.push(read(this));
    return items;
  }

  sections(): { id: number; content: Uint8Array }[] {
    const sections = [];
    while (!this.done) sections.push({ id: this.unsigned(), content: this.sized() });
    return sections;
  }
}

const HEADER_BYTES = 8;
const FUNCTION_NAMES = 1;

/**
 * The module with new bodies for the functions that its name section calls by the given names.
 * Names that it lacks are passed over. It may import nothing but functions, as circom's modules do.
 */
export function replaceFunctions(module: Uint8Array, bodies: Map<string, Code>): Uint8Array<ArrayBuffer> {
  const sections = new Cursor(module.subarray(HEADER_BYTES)).sections();
  const imports = sections.find(({ id }) => id === SECTION.import);
  const firstOwn = imports ? new Cursor(imports.content).unsigned() : 0;
  const names = new Map(
    sections.flatMap(({ id, content }) => (id === SECTION.custom ? functionNames(content) : [])),
  );

  const rewritten = sections.map(({ id, content }): Code => {
    if (id !== SECTION.code) return [id, sized(content)];
    const own = new Cursor(content).vector((cursor) => cursor.sized());
    return section(
      id,
      own.map((body, i) => bodies.get(names.get(firstOwn + i) ?? "") ?? sized(body)),
    );
  });
  return flatten([module.subarray(0, HEADER_BYTES), rewritten]);
}

function functionNames(customSection: Uint8Array): [number, string][] {
  const cursor = new Cursor(customSection);
  const table = cursor.text() === "name" && cursor.sections().find(({ id }) => id === FUNCTION_NAMES);
  return table ? new Cursor(table.content).vector((entry) => [entry.unsigned(), entry.text()]) : [];
}
