import { execSync } from "node:child_process";

/** Tests run what is built, so every run of Vitest builds first. */
export function setup() {
  execSync("npm run -s build", { stdio: "inherit" });
}
