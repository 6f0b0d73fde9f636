import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { Ajv2020 } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { it } from "vitest";

const FOLDER = fileURLToPath(new URL("../../../../../shared/vectors/", import.meta.url));

export const publishedPath = (name: string) => FOLDER + name;
export const published = (name: string) => JSON.parse(readFileSync(publishedPath(name), "utf8"));

/** A test on other projects' vectors, which are not part of this repository. */
export function itWithVectors(name: string, test: () => void | Promise<void>) {
  if (existsSync(FOLDER)) it(name, test);
  else it.skip(`${name} (skipped: ../shared/vectors is absent)`, test);
}

/** A validator for the first schema, which may refer to the others. */
export function publishedSchema(name: string, ...others: string[]) {
  return addFormats(new Ajv2020({ schemas: others.map(published), strict: false })).compile(published(name));
}
