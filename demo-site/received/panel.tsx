import type { VerifyResult } from "ewallet-zk";
import type { JSX } from "preact";

function Facts({
  result: { proof, reason, revealed = {}, pseudonym },
}: {
  result: VerifyResult;
}): JSX.Element {
  const facts = [
    ["Server’s verdict", reason],
    ["Question answered", `${proof.policyId} ${proof.policyVersion}`],
    ["Good only for", `${proof.origin}, once`],
    ["Claims revealed", Object.keys(revealed).length > 0 ? JSON.stringify(revealed) : "None"],
    ["Pseudonym", pseudonym ?? "None: the next proof cannot be linked to this one"],
  ];
  return (
    <dl class="facts">
      {facts.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

/** The verdict, and the envelope just as the page posted it to its server. */
export function ReceivedPanel({ result }: { result: VerifyResult }): JSX.Element {
  return (
    <section class="card received" aria-labelledby="received-title">
      <h2 id="received-title">Exactly what this site received</h2>
      <Facts result={result} />
      <p class="hint">
        Below is the whole envelope. Its long numbers are the proof, the issuer’s public key and hashes of the
        question.
      </p>
      <pre tabIndex={0} role="group" aria-label="The proof envelope">
        {JSON.stringify(result.proof, null, 2)}
      </pre>
    </section>
  );
}
