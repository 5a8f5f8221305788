// As a page with no bundler imports the package.
import { runSuite } from "./suite.js";

const load = (name) => import(`./node_modules/greenbar/dist/web/${name}.js`);
const modules = { root: await load("index") };
for (const name of ["ccsid", "decimal", "http", "image", "iocp", "machines", "pool", "records"])
  modules[name] = await load(name);
console.log(JSON.stringify(await runSuite(modules)));
