import type { CredentialSchema } from "ewallet-zk/core";
import type { JSX } from "preact";
import { OPERATOR_NAMES, operatorsFor, sampleRow, type Draft, type Row } from "./draft.js";

const MAX_ROWS = 4;

interface ChoiceProps<Option> {
  label: string;
  options: Option[];
  chosen: Option;
  nameOf(option: Option): string;
  onChoose(option: Option): void;
}

function Choice<Option>({ label, options, chosen, nameOf, onChoose }: ChoiceProps<Option>): JSX.Element {
  return (
    <label>
      {label}
      <select
        value={nameOf(chosen)}
        onChange={({ currentTarget }) => onChoose(options[currentTarget.selectedIndex] ?? chosen)}
      >
        {options.map((option) => (
          <option key={nameOf(option)}>{nameOf(option)}</option>
        ))}
      </select>
    </label>
  );
}

interface ConditionProps {
  schema: CredentialSchema;
  row: Row;
  number: number;
  /** With nothing, the row is removed. */
  onChange(...rows: Row[]): void;
}

function Condition({ schema, row, number, onChange }: ConditionProps): JSX.Element {
  return (
    <fieldset class="condition">
      <legend>Condition {number}</legend>
      <Choice
        label="Claim"
        options={schema.claims}
        chosen={row.claim}
        nameOf={({ name }) => name}
        onChoose={(claim) => onChange(sampleRow(claim))}
      />
      <Choice
        label="Test"
        options={operatorsFor(row.claim)}
        chosen={row.operator}
        nameOf={(operator) => OPERATOR_NAMES[operator]}
        onChoose={(operator) => onChange(sampleRow(row.claim, operator))}
      />
      {row.operator !== "reveal" && (
        <label>
          Value
          <input
            value={row.text}
            onInput={({ currentTarget }) => onChange({ ...row, text: currentTarget.value })}
          />
        </label>
      )}
      <button
        type="button"
        class="quiet"
        aria-label={`Remove condition ${number}`}
        onClick={() => onChange()}
      >
        Remove
      </button>
    </fieldset>
  );
}

/** A row for the first claim that has none yet. */
function nextRow({ schema, rows }: Pick<Draft, "schema" | "rows">): Row[] {
  const unused = schema.claims.filter((claim) => !rows.some((row) => row.claim === claim));
  const added = unused
    .map((claim) => sampleRow(claim))
    .concat(schema.claims.map((claim) => sampleRow(claim, "reveal")));
  return added.slice(0, 1);
}

export function draftFor(schema: CredentialSchema): Draft {
  return { schema, rows: nextRow({ schema, rows: [] }), pseudonym: false };
}

interface EditorProps {
  schemas: CredentialSchema[];
  draft: Draft;
  onChange(draft: Draft): void;
}

export function Editor({ schemas, draft, onChange }: EditorProps): JSX.Element {
  const { schema, rows, pseudonym } = draft;
  return (
    <>
      <Choice
        label="Credential"
        options={schemas}
        chosen={schema}
        nameOf={({ title, schemaId }) => title ?? schemaId}
        onChoose={(chosen) => onChange(draftFor(chosen))}
      />
      {rows.map((row, at) => (
        <Condition
          key={at}
          schema={schema}
          row={row}
          number={at + 1}
          onChange={(...changed) => onChange({ ...draft, rows: rows.toSpliced(at, 1, ...changed) })}
        />
      ))}
      <button
        type="button"
        class="quiet"
        disabled={rows.length >= MAX_ROWS}
        onClick={() => onChange({ ...draft, rows: [...rows, ...nextRow(draft)] })}
      >
        Add a condition
      </button>
      <label class="check">
        <input
          type="checkbox"
          checked={pseudonym}
          onChange={() => onChange({ ...draft, pseudonym: !pseudonym })}
        />
        Ask for a pseudonym, to recognise this credential on this site
      </label>
    </>
  );
}
