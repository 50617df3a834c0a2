// What PostgreSQL alone does with a fleet's documents: one table, with text and JSONB, and no index but its key.
import { execFileSync } from "node:child_process";

const STATEMENTS = {
  get: "SELECT body FROM bench_alone WHERE number = :number",
  replace: "UPDATE bench_alone SET body = concat(body), doc = CAST(body AS jsonb) WHERE number = :number",
};

/**
 * @param {string} databaseUrl
 * @param {import("./fleet.js").Fleet} fleet
 * @param {number} seconds
 */
export function databaseAlone(databaseUrl, fleet, seconds) {
  /** @type {(program: string, flags: string[], input: string) => string} */
  const run = (program, flags, input) => execFileSync(program, [...flags, databaseUrl], { input, encoding: "utf8" });
  const psql = (/** @type {string} */ sql) => run("psql", ["-Xq", "--set=ON_ERROR_STOP=1"], sql);
  const rows = Array.from({ length: fleet.size }, (_, n) => `${n}\t${fleet.td(n).replaceAll("\\", "\\\\")}\n`);
  psql("CREATE TABLE bench_alone (number integer PRIMARY KEY, body text, doc jsonb)");
  try {
    psql(`COPY bench_alone (number, body) FROM STDIN;\n${rows.join("")}\\.
      UPDATE bench_alone SET doc = CAST(body AS jsonb); VACUUM ANALYZE bench_alone`);
    const flags = ["--no-vacuum", "--protocol=prepared", "--client=32", `--time=${Math.ceil(seconds)}`, "--file=-"];
    const rates = Object.entries(STATEMENTS).map(([name, sql]) => {
      const report = run("pgbench", flags, `\\set number random(0, ${fleet.size - 1})\n${sql};\n`);
      return `${name} ${report.match(/tps = (\d+)/)?.[1]}/s`;
    });
    return rates.join(", ");
  } finally {
    psql("DROP TABLE bench_alone");
  }
}
