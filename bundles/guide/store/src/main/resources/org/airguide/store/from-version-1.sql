-- From format version 1 to 2, before blocks.sql and FormatOneMigration. The other two scripts say
-- what each column means.

ALTER TABLE origin ADD COLUMN transition INTEGER NOT NULL DEFAULT 0;
ALTER TABLE origin ADD COLUMN heard INTEGER;
CREATE TABLE place(
  name TEXT NOT NULL, origin INTEGER NOT NULL, displaced INTEGER NOT NULL, UNIQUE(name, origin));

UPDATE origin SET heard = (SELECT max(arrived) FROM descriptor WHERE origin = origin.key);
ALTER TABLE descriptor DROP COLUMN arrived;
ALTER TABLE descriptor ADD COLUMN period INTEGER NOT NULL DEFAULT 0;
ALTER TABLE descriptor ADD COLUMN doubted INTEGER NOT NULL DEFAULT 0;
ALTER TABLE descriptor ADD COLUMN note BLOB;
CREATE INDEX descriptor_doubted ON descriptor(origin) WHERE doubted;

-- Any of several descriptors in one session may be slow, until it has been timed.
UPDATE descriptor SET period = 600000 WHERE (origin, carrier) IN
  (SELECT origin, carrier FROM descriptor GROUP BY 1, 2 HAVING count(*) > 1)
  AND key NOT IN (SELECT descriptor FROM declared WHERE carried);

-- Objects have other fingerprints now, so each is read once more.
DELETE FROM seen;

DROP TABLE search;
ALTER TABLE link RENAME TO old_link;
CREATE TABLE old_declared AS SELECT d.*,
  (SELECT min(key) FROM record WHERE origin = d.origin AND hash = d.hash) AS place FROM declared d;
DROP TABLE declared;
DROP INDEX record_by_id;
CREATE INDEX slot_by_record ON slot(record);
