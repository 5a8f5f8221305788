// As Node, Deno and a bundler import the package.
import * as root from "greenbar";
import * as ccsid from "greenbar/ccsid";
import * as decimal from "greenbar/decimal";
import "greenbar/embed";
import * as http from "greenbar/http";
import * as image from "greenbar/image";
import * as iocp from "greenbar/iocp";
import * as machines from "greenbar/machines";
import * as pool from "greenbar/pool";
import * as records from "greenbar/records";
import { runSuite } from "./suite.js";

console.log(
  JSON.stringify(
    await runSuite({ root, ccsid, decimal, http, image, iocp, machines, pool, records }),
  ),
);
