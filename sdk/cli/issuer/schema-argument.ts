import { existsSync } from "node:fs";
import type { CredentialSchema } from "../../core/credential/schema.js";
import { asMisuse, misuse } from "../io/failure.js";
import { aboutFile, readJsonInput } from "../io/input.js";

/** A schema by a JSON file's path, a built-in id, or the id of one that `ownSchemas` gives. */
export async function readSchemaArgument(
  argument: string,
  ownSchemas: () => Promise<CredentialSchema[]> = async () => [],
): Promise<CredentialSchema> {
  const { builtInSchema, parseSchema } = await import("../../core/credential/schema.js");
  if (/^\w+$/.test(argument)) {
    const own = async () => (await ownSchemas()).find(({ schemaId }) => schemaId === argument);
    const schema =
      builtInSchema(argument) ?? (await own()) ?? builtInSchema(argument.replace(/^license$/, "licence"));
    if (schema) return schema;
    if (!existsSync(argument)) {
      throw misuse(
        `Unknown schema "${argument}": use identity, licence, one of the issuer's own, or a JSON file`,
      );
    }
  }
  return asMisuse(async () => {
    const definition = await readJsonInput(argument);
    return aboutFile(argument, () => parseSchema(definition));
  });
}
