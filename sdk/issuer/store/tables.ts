/** Marks the file as an issuer's ("EWis"). */
export const APPLICATION_ID = 0x45576973;

/** Step i takes the schema from version i to i + 1. A released step never changes. */
export const MIGRATIONS = [
  `
  CREATE TABLE settings (json TEXT NOT NULL, fingerprint TEXT NOT NULL) STRICT;
  CREATE TABLE schemas (schemaId TEXT NOT NULL UNIQUE, json TEXT NOT NULL) STRICT;
  CREATE TABLE secrets (id INTEGER PRIMARY KEY, sealed TEXT NOT NULL) STRICT;

  CREATE TABLE keys (
    keyId TEXT NOT NULL UNIQUE,
    entry TEXT NOT NULL,
    status TEXT NOT NULL CHECK (status IN ('active', 'rotated', 'retired')),
    createdAt INTEGER NOT NULL,
    issued INTEGER NOT NULL DEFAULT 0,
    secretId INTEGER
  ) STRICT;
  CREATE UNIQUE INDEX oneActiveKey ON keys (status) WHERE status = 'active';

  CREATE TABLE shuffle (position INTEGER PRIMARY KEY, statusIndex INTEGER NOT NULL) STRICT;
  CREATE TABLE publications (path TEXT PRIMARY KEY, issuedAt INTEGER NOT NULL, json TEXT NOT NULL) STRICT;

  CREATE TABLE offers (
    id INTEGER PRIMARY KEY,
    reference TEXT NOT NULL,
    schemaId TEXT NOT NULL,
    state TEXT NOT NULL CHECK (
      state IN ('offered', 'redeemed', 'issued', 'collected', 'expired', 'locked', 'replaced', 'revoked')
    ),
    seed TEXT NOT NULL,
    codeHash TEXT NOT NULL UNIQUE,
    needsTxCode INTEGER NOT NULL,
    wrongGuesses INTEGER NOT NULL DEFAULT 0,
    createdAt INTEGER NOT NULL,
    closesAt INTEGER NOT NULL,
    secretId INTEGER,
    tokenHash TEXT,
    tokenExpiresAt INTEGER,
    notBefore INTEGER,
    expiresAt INTEGER,
    keyId TEXT,
    statusIndex INTEGER
  ) STRICT;
  CREATE INDEX offersByReference ON offers (reference, schemaId);
  CREATE INDEX openOffers ON offers (closesAt) WHERE secretId IS NOT NULL;
  CREATE UNIQUE INDEX offersByToken ON offers (tokenHash) WHERE tokenHash IS NOT NULL;
  CREATE UNIQUE INDEX oneUseOfAnIndex ON offers (keyId, statusIndex) WHERE keyId IS NOT NULL;
  `,
];
