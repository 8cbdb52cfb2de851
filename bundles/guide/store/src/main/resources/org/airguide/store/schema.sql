-- Format version 2, with blocks.sql. Times are seconds since 1970, and NULL is an open end.

CREATE TABLE origin(
  key INTEGER PRIMARY KEY,
  name TEXT NOT NULL UNIQUE,
  transition INTEGER NOT NULL DEFAULT 0, -- rises as one begins and as it ends, so it is odd during one
  heard INTEGER);

-- Where an origin has been heard, and whether that place carries another by now.
CREATE TABLE place(
  name TEXT NOT NULL, origin INTEGER NOT NULL, displaced INTEGER NOT NULL, UNIQUE(name, origin));

CREATE TABLE descriptor(
  key INTEGER PRIMARY KEY, origin INTEGER NOT NULL, id TEXT NOT NULL, version INTEGER NOT NULL,
  carrier TEXT NOT NULL,
  format TEXT, preamble BLOB, -- its notification channels and operators, as that format wrote them
  period INTEGER NOT NULL DEFAULT 0, doubted INTEGER NOT NULL DEFAULT 0, -- api.format.DescriptorPresence
  note BLOB, -- what its format wrote with GuideBatch.amend
  UNIQUE(origin, id));
CREATE INDEX descriptor_doubted ON descriptor(origin) WHERE doubted;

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
