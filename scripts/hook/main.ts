// Turns what Trunk has staged into the site.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { singleFile, writeSite } from "./pages.ts";
import { takeStaged } from "./staged.ts";

const { TRUNK_STAGING_DIR: folder, TRUNK_PROFILE: profile } = process.env;
if (!folder) throw new Error("Trunk runs this. Use scripts/build or scripts/serve.");

const staged = takeStaged(folder);
// An offline copy would hide each rebuild of `trunk serve`, and the single file has no server to listen to.
const isToShip = profile === "release" && !staged.reloadsItself;
writeSite(staged, folder, { worksOffline: isToShip });
if (isToShip) writeFileSync(join(folder, "mixwell.html"), singleFile(staged));
