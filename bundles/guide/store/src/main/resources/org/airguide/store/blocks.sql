-- The fragments and declarations of format version 2. Broadcast ids are random, and a B-tree of
-- them dirties a page for each row, so only the links are one.

-- Bytes that are written once, and end in their CRC-32: a FragmentBlock, a DeclarationBlock, or a
-- page of a SortedRun. Keys follow arrival, so that new parts fill new pages.
CREATE TABLE part(key INTEGER PRIMARY KEY, bytes BLOB NOT NULL);

-- Up to 64 versions of fragments. Its key is that of its first part. It gets another when over half
-- of its bytes have been removed.
CREATE TABLE block(
  key INTEGER PRIMARY KEY, origin INTEGER NOT NULL, part INTEGER NOT NULL,
  kinds INTEGER NOT NULL,  -- a bit for each FragmentKind.code that it holds
  held INTEGER NOT NULL,   -- how many records have not been removed
  gone INTEGER NOT NULL,   -- how many of those are deleted, withdrawn or replaced
  stale INTEGER NOT NULL,  -- whether one has missed an update
  unread INTEGER NOT NULL, -- whether a content has no summary yet
  states BLOB NOT NULL);   -- the RecordState of each
CREATE INDEX block_other ON block(key) WHERE kinds & ~12;
CREATE INDEX block_gone ON block(key) WHERE gone;
CREATE INDEX block_stale ON block(key) WHERE stale;
CREATE INDEX block_unread ON block(key) WHERE unread;

-- A block's records of one kind name a fragment, or have slots on that service in this range. With
-- no slots, the first start is the highest integer. The target is HashIndex.mix of KeyHash of its id.
CREATE TABLE link(
  target INTEGER, origin INTEGER, first_start INTEGER, block INTEGER, kind INTEGER, last_stop INTEGER,
  PRIMARY KEY(target, origin, first_start, block, kind)) WITHOUT ROWID;

-- Up to 360 lines of a descriptor. Its key is that of its first part.
CREATE TABLE declared(
  key INTEGER PRIMARY KEY, origin INTEGER NOT NULL, descriptor INTEGER NOT NULL,
  part INTEGER NOT NULL, lines INTEGER NOT NULL,
  lends INTEGER NOT NULL,    -- whether a line has a validity
  carried INTEGER NOT NULL); -- the descriptor is the object that the fragments came in
CREATE INDEX declared_by_descriptor ON declared(descriptor);
CREATE INDEX declared_lends ON declared(key) WHERE lends;

-- A sorted run of an index, in the parts from this one on.
CREATE TABLE run(
  part INTEGER PRIMARY KEY,
  name INTEGER NOT NULL,        -- RunIndex.Name
  first_block INTEGER NOT NULL, -- the keys of the blocks that it was made from
  last_block INTEGER NOT NULL,
  weight INTEGER NOT NULL,      -- how many rows they had then
  entries INTEGER NOT NULL,
  firsts BLOB NOT NULL);        -- the first entry of each page
