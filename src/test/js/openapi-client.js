// Lints the directory's OpenAPI document with Redocly, and compiles a program against the types that openapi-typescript
// makes of it. The program holds each TD in the given files as a Thing.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const [url, folder, ...files] = process.argv.slice(2);
const env = { ...process.env, REDOCLY_TELEMETRY: "off", REDOCLY_SUPPRESS_UPDATE_NOTICE: "true" };
const run = (tool, ...flags) => {
  const program = fileURLToPath(new URL(`node_modules/.bin/${tool}`, import.meta.url));
  try {
    return execFileSync(program, flags, { cwd: folder, env, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
  } catch (failed) {
    console.log(failed.stdout);
    process.exit(1);
  }
};

writeFileSync(join(folder, "api.yaml"), await (await fetch(`${url}/q/openapi`)).text());
const { totals } = JSON.parse(run("redocly", "lint", "api.yaml", "--format=json"));
console.log(`${totals.errors} errors, ${totals.warnings} warnings, ${totals.ignored} ignored`);

const tds = [...(await (await fetch(`${url}/things`)).json()), ...files.map((file) => JSON.parse(readFileSync(file, "utf8")))];
run("openapi-typescript", "api.yaml", "--output", "api.d.ts");
writeFileSync(
  join(folder, "program.ts"),
  `import type { components, operations } from "./api";
type Schemas = components["schemas"];
type Answer<Name extends keyof operations> = operations[Name]["responses"] extends { 200: { content: { "application/json": infer Body } } } ? Body : never;

${tds.map((td, n) => `export const td${n}: Schemas["Thing"] = ${JSON.stringify(td)};`).join("\n")}
// @ts-expect-error: a title is a string
export const wrong: Schemas["Thing"] = { ...td0, title: 7 };
export const href: string | undefined = td0.properties?.on.forms[0].href;
export const patch: NonNullable<operations["patchThing"]["requestBody"]>["content"]["application/json"] = { title: null };
export const source: Schemas["NewSource"] = { url: "did:web:things.example", auth: { basic: { user: "u", password: "p" } } };
export const errors = (sources: Answer<"listSources">): (string | null)[] => sources.map((each) => each.lastError);
export const positions = (all: Answer<"listSubscriptions">): string[] => all.map((each) => each.position);
export const checks = (report: Answer<"validate">): string[] => report.warnings.map((each) => each.check);
`,
);
run("tsc", "--strict", "--noEmit", "--skipLibCheck", "program.ts");
console.log(`${tds.length} TDs compile`);
