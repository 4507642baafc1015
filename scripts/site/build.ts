// Writes the site that ships, with the single file in it.

import { writeFileSync } from "node:fs";
import { compile } from "./modules.ts";
import { singleFile, writeSite } from "./pages.ts";

const modules = await compile("web");
writeSite(modules, "dist", { worksOffline: true });
writeFileSync("dist/mixwell.html", singleFile(modules));
