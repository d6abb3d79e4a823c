import { benchEngine } from "./engine/index.ts";
import { benchCloud, benchManySymbols, benchThroughput } from "./venue/index.ts";

// `npm run bench`, or some parts of it: `npm run bench -- engine pace`.
const PARTS = {
  engine: [benchEngine],
  venue: [benchThroughput, benchManySymbols, benchCloud],
  pace: [benchThroughput],
  symbols: [benchManySymbols],
  cloud: [benchCloud],
};
const asked = process.argv.length > 2 ? process.argv.slice(2) : ["engine", "venue"];

for (const name of asked) {
  if (!Object.hasOwn(PARTS, name))
    throw new Error(`There is no benchmark "${name}": ask for ${Object.keys(PARTS).join(", ")}`);
  for (const part of PARTS[name]) console.log((await part()).join("\n"));
}
