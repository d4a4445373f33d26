// Ends the process unless Node.js is one that package.json's `engines` allows. Load it with `node --require`, so that
// it runs before any script is parsed, and keep to syntax that Ubuntu 22.04's Node.js 12 knows.
const allowed = module.require("../package.json").engines.node;
const found = process.versions.node;

function isIn(range) {
  const oldest = range.replace(/[^\d.]/g, "");
  const isSameMajor = parseInt(found) === parseInt(oldest);
  return found.localeCompare(oldest, "en", { numeric: true }) >= 0 && (isSameMajor || !range.includes("^"));
}

if (!allowed.split("||").some(isIn)) {
  const wanted = allowed.replace(/\^((\d+)\S*)/g, "$1 or a later $2.x,").replace(/>=(\S+)/, "$1 or later");
  console.error(
    `crackfleet needs Node.js ${wanted.replace(/\|\|/g, "or")}, but ${process.execPath} is ${found}. ` +
      "Put a newer one first on PATH and try again: see docs/install.md.",
  );
  process.exit(1);
}
