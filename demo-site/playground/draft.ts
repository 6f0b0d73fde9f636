/** A policy while it is being edited, and how it becomes `definePolicy`'s options and source code. */
import type {
  ClaimDefinition,
  ClaimTests,
  ClaimValue,
  CredentialSchema,
  PolicyOptions,
} from "ewallet-zk/core";

export type Operator = keyof ClaimTests;

export interface Row {
  claim: ClaimDefinition;
  operator: Operator;
  /** As typed. Commas separate the values of a set or a range. */
  text: string;
}

export interface Draft {
  schema: CredentialSchema;
  rows: Row[];
  pseudonym: boolean;
}

export const OPERATOR_NAMES: Record<Operator, string> = {
  equals: "is",
  notEquals: "is not",
  in: "is one of",
  notIn: "is none of",
  atLeast: "is at least",
  atMost: "is at most",
  between: "is between",
  ageAtLeast: "age at least",
  ageUnder: "age under",
  reveal: "reveal it",
};

export function operatorsFor({ type }: ClaimDefinition): Operator[] {
  const order: Operator[] = type === "date" || type === "integer" ? ["atLeast", "atMost", "between"] : [];
  const age: Operator[] = type === "date" ? ["ageAtLeast", "ageUnder"] : [];
  return [...age, ...order, "equals", "notEquals", "in", "notIn", "reveal"];
}

const takesList = (operator: Operator): boolean => ["between", "in", "notIn"].includes(operator);

const SAMPLES: Record<string, string[]> = {
  date: ["1980-01-01", "2020-12-31"],
  integer: ["1000", "5000"],
  boolean: ["true", "false"],
  licenseType: ["medical_doctor", "nurse"],
  licenseCountry: ["DK", "DE", "FR"],
  text: ["gold", "silver"],
};

/** A row that is valid as it stands, for the developer to change. */
export function sampleRow(claim: ClaimDefinition, operator = operatorsFor(claim)[0] ?? "equals"): Row {
  const samples = SAMPLES[claim.name] ?? SAMPLES[claim.type] ?? [];
  const text = operator.startsWith("age")
    ? "18"
    : samples.slice(0, takesList(operator) ? undefined : 1).join(", ");
  return { claim, operator, text };
}

/** Text that is not of the claim's type stays text, so that `definePolicy` names the mistake. */
function typed(type: ClaimDefinition["type"], text: string): ClaimValue {
  if (type === "integer" && /^-?\d+$/.test(text)) return Number(text);
  return type === "boolean" && /^(true|false)$/.test(text) ? text === "true" : text;
}

function operand({ claim, operator, text }: Row): ClaimValue | ClaimValue[] {
  if (operator === "reveal") return true;
  if (takesList(operator)) return text.split(",").map((part) => typed(claim.type, part.trim()));
  return typed(operator.startsWith("age") ? "integer" : claim.type, text.trim());
}

export function optionsOf({ schema, rows, pseudonym }: Draft): PolicyOptions {
  const where: Record<string, ClaimTests> = {};
  for (const row of rows) {
    const { name } = row.claim;
    if (row.operator in (where[name] ?? {}))
      throw new Error(`${name} has “${OPERATOR_NAMES[row.operator]}” twice`);
    where[name] = { ...where[name], [row.operator]: operand(row) };
  }
  const isBuiltIn = ["identity", "licence"].includes(schema.schemaId);
  const shape = {
    schemaId: schema.schemaId,
    claims: schema.claims.map(({ name, type }) => ({ name, type })),
  };
  return {
    policyId: "my_policy",
    version: "1.0.0",
    schema: isBuiltIn ? schema.schemaId : shape,
    pseudonym,
    where,
  };
}

/** JavaScript for a value, on one line where it fits. Every key here is an identifier. */
function source(value: unknown, indent = ""): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const isList = Array.isArray(value);
  const parts = Object.entries(value).map(
    ([key, item]) => (isList ? "" : `${key}: `) + source(item, `${indent}  `),
  );
  const line = isList ? `[${parts.join(", ")}]` : `{ ${parts.join(", ")} }`;
  if (line.length <= 44) return line;
  return [
    isList ? "[" : "{",
    ...parts.map((part) => `${indent}  ${part},`),
    indent + (isList ? "]" : "}"),
  ].join("\n");
}

export function codeOf(options: PolicyOptions): string {
  return `// On the server
import { definePolicy } from "ewallet-zk/core";

const policy = definePolicy(${source(options)});
verifier.addPolicy(policy);

// In the page
const result = await EWallet.verifyPolicy("my_policy");
`;
}
