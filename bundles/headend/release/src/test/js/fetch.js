// Fetches release 1 and all its files with tuf-js: node fetch.js URL ROOT FOLDER
const fs = require('fs');
const { Updater } = require('tuf-js');

async function main(url, root, folder) {
  fs.mkdirSync(folder);
  fs.copyFileSync(root, `${folder}/root.json`);
  const updater = new Updater({
    metadataBaseUrl: `${url}/metadata`,
    targetBaseUrl: `${url}/targets`,
    metadataDir: folder,
    targetDir: folder,
  });
  const fetch = async (path) =>
    fs.readFileSync(await updater.downloadTarget(await updater.getTargetInfo(path)));
  await updater.refresh();
  console.log('root', JSON.parse(fs.readFileSync(`${folder}/root.json`)).signed.version);
  for (const file of JSON.parse(await fetch('releases/1.json')).files) {
    console.log(file.path, (await fetch(file.target)).length);
  }
}

main(...process.argv.slice(2));
