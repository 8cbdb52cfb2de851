-- Format version 2. Times are seconds since 1970, and NULL is an open end.
-- A hash is KeyHash of an id. Broadcast ids are random, and an index on them dirties a page for
-- each row, so those indexes are few and hold the short hash.

CREATE TABLE origin(
  key INTEGER PRIMARY KEY,
  name TEXT NOT NULL UNIQUE,
  transition INTEGER NOT NULL DEFAULT 0, -- rises as one begins and as it ends, so it is odd during one
  heard INTEGER);

-- Where an origin has been heard, and whether that place carries another by now.
CREATE TABLE place(
  name TEXT NOT NULL, origin INTEGER NOT NULL, displaced INTEGER NOT NULL, UNIQUE(name, origin));

-- One version of a fragment. Keys follow arrival, so that new bodies fill new pages.
CREATE TABLE record(
  key INTEGER PRIMARY KEY,
  origin INTEGER NOT NULL,
  hash INTEGER NOT NULL,
  id TEXT NOT NULL,
  kind INTEGER NOT NULL,   -- Kind.code
  version INTEGER NOT NULL,
  valid_from INTEGER,      -- its own validity; a declaration fills open ends when it is read
  valid_to INTEGER,
  missed INTEGER,          -- the newest version whose update could not be applied
  gone INTEGER,            -- when it was deleted or withdrawn, or 0 at an unknown time. Only a
                           -- withdrawn one has a body, or else an empty id, as a trace of it
  first_stop INTEGER,      -- the range of its slots
  last_stop INTEGER,
  format TEXT NOT NULL,
  context INTEGER NOT NULL,
  body BLOB,               -- zlib, with the dictionary of its kind
  unit INTEGER,            -- the format's number for the object that brought it
  retired INTEGER);        -- the transition in which it was withdrawn, or minus that in which it was
                           -- replaced. A replaced one has the complement of its hash, so that no
                           -- rule of versions finds it
CREATE INDEX record_by_id ON record(origin, hash, version);
CREATE INDEX record_by_kind ON record(kind) WHERE kind != 2;
CREATE INDEX record_stale ON record(missed) WHERE missed IS NOT NULL;
CREATE INDEX record_gone ON record(gone) WHERE gone IS NOT NULL;

CREATE TABLE dictionary(kind INTEGER PRIMARY KEY, bytes BLOB NOT NULL);

-- A programme, as a schedule or (scheduled = 0) the content itself places it.
CREATE TABLE slot(
  origin INTEGER, service INTEGER, stop INTEGER, start INTEGER, content TEXT, record INTEGER,
  scheduled INTEGER NOT NULL,
  PRIMARY KEY(origin, service, stop, start, content, record)) WITHOUT ROWID;

-- A reference from a record, of the given kind, to the fragment with the target hash.
CREATE TABLE link(
  origin INTEGER, target INTEGER, kind INTEGER, record INTEGER, target_id TEXT NOT NULL,
  PRIMARY KEY(origin, target, kind, record)) WITHOUT ROWID;
CREATE INDEX link_by_record ON link(record);

-- The words of each content record, under its key.
CREATE VIRTUAL TABLE search USING fts5(words, content = '', contentless_delete = 1, detail = none);

-- By default, dropping one day of a week would rewrite the whole index.
INSERT INTO search(search, rank) VALUES('deletemerge', 50), ('automerge', 8);

CREATE TABLE descriptor(
  key INTEGER PRIMARY KEY, origin INTEGER NOT NULL, id TEXT NOT NULL, version INTEGER NOT NULL,
  carrier TEXT NOT NULL,
  format TEXT, preamble BLOB, -- its notification channels and operators, as that format wrote them
  period INTEGER NOT NULL DEFAULT 0, doubted INTEGER NOT NULL DEFAULT 0, -- api.format.Presence
  UNIQUE(origin, id));
CREATE INDEX descriptor_doubted ON descriptor(origin) WHERE doubted;

CREATE TABLE declared(
  origin INTEGER, hash INTEGER, version INTEGER, descriptor INTEGER,
  valid_from INTEGER, valid_to INTEGER, operation INTEGER, providers TEXT, wanted INTEGER NOT NULL,
  carried INTEGER NOT NULL, -- the descriptor is the object that the fragment came in, and its version a mark
  PRIMARY KEY(origin, hash, version, descriptor)) WITHOUT ROWID;
-- Such objects are many and small, so each change must not read all the lines.
CREATE INDEX declared_by_cargo ON declared(descriptor) WHERE carried;

CREATE TABLE binding(
  origin INTEGER, transport_id INTEGER, id TEXT NOT NULL, valid_to INTEGER,
  PRIMARY KEY(origin, transport_id)) WITHOUT ROWID;

-- The times at which some version begins or expires.
CREATE TABLE boundary(time INTEGER PRIMARY KEY);

-- The fingerprints of objects that have been applied, oldest first.
CREATE TABLE seen(key INTEGER PRIMARY KEY, fingerprint INTEGER NOT NULL UNIQUE);

CREATE TABLE picture(origin INTEGER NOT NULL, name TEXT NOT NULL, bytes BLOB NOT NULL, UNIQUE(origin, name));

-- Objects that wait to be read. It is emptied at each start.
CREATE TABLE parked(key INTEGER PRIMARY KEY, bytes BLOB NOT NULL);
