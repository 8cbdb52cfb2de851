// Makes a repository with @tufjs/models: node publish.js RELEASE REPOSITORY SCHEME CONSISTENT
const crypto = require('crypto');
const fs = require('fs');
const path = require('path');
const { canonicalize } = require('@tufjs/canonical-json');
const tuf = require('@tufjs/models');

const [release, repository, scheme] = process.argv.slice(2);
const consistent = process.argv[5] === 'true';
const common = { version: 1, specVersion: '1.0.31', expires: '2031-01-01T00:00:00.000Z' };
const sha256 = (bytes) => crypto.createHash('sha256').update(bytes).digest('hex');
const edwards = scheme === 'ed25519';
const pair = edwards
  ? crypto.generateKeyPairSync('ed25519')
  : crypto.generateKeyPairSync('ec', { namedCurve: 'P-256' });
const fields = {
  keyType: scheme,
  scheme: edwards ? scheme : 'ecdsa-sha2-nistp256',
  keyVal: {
    public: edwards
      ? pair.publicKey.export({ type: 'spki', format: 'der' }).subarray(-32).toString('hex')
      : pair.publicKey.export({ type: 'spki', format: 'pem' }),
  },
};
const keyID = sha256(canonicalize(new tuf.Key({ ...fields, keyID: '' }).toJSON()));
const key = new tuf.Key({ ...fields, keyID });

function write(name, bytes) {
  fs.mkdirSync(path.dirname(path.join(repository, name)), { recursive: true });
  fs.writeFileSync(path.join(repository, name), bytes);
}

function sign(name, signed) {
  const metadata = new tuf.Metadata(signed);
  metadata.sign((data) => {
    const sig = crypto.sign(edwards ? null : 'sha256', data, pair.privateKey).toString('hex');
    return new tuf.Signature({ keyID: key.keyID, sig });
  });
  write(`metadata/${name}.json`, JSON.stringify(metadata.toJSON(), null, 1));
}

const targets = new tuf.Targets(common);
function add(name, bytes, custom) {
  const hashes = { sha256: sha256(bytes) };
  const unrecognizedFields = custom ? { custom } : {};
  targets.addTarget(
    new tuf.TargetFile({ path: name, length: bytes.length, hashes, unrecognizedFields }),
  );
  write(`targets/${name.replace(/[^/]*$/, consistent ? `${hashes.sha256}.$&` : '$&')}`, bytes);
}

const names = ['launcher.jar', 'framework.jar', 'config.json', 'bundles/base.jar', 'bundles/driver.jar'];
const files = names.map((name) => {
  const bytes = fs.readFileSync(path.join(release, name));
  add(name, bytes);
  return { path: name, target: name, length: bytes.length, sha256: sha256(bytes), level: 1 };
});
const manifest = JSON.stringify({ format: 1, number: 7, models: ['car'], files });
add('releases/7.json', Buffer.from(manifest), { release: 7, models: ['car'], note: 'Grüße\n"' });

const root = new tuf.Root({ ...common, consistentSnapshot: consistent });
['root', 'timestamp', 'snapshot', 'targets'].forEach((role) => root.addKey(key, role));
const prefix = consistent ? '1.' : '';
sign('1.root', root);
sign(`${prefix}targets`, targets);
sign(`${prefix}snapshot`, new tuf.Snapshot(common));
sign('timestamp', new tuf.Timestamp(common));
