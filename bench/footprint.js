// How much memory a server takes, and how much disk its tables do.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";

/** @param {string} pid */
export function resident(pid) {
  const kilobytes = Number(readFileSync(`/proc/${pid}/status`, "utf8").match(/VmRSS:\s+(\d+)/)?.[1]);
  return `${Math.round(kilobytes / 1024)} MB resident`;
}

/** The largest tables, each with its indexes. @param {string} databaseUrl */
export function tables(databaseUrl) {
  const sql = `
    SELECT relname || ' ' || pg_total_relation_size(relid) / 1048576 || ' MB' FROM pg_stat_user_tables
    WHERE pg_total_relation_size(relid) >= 1048576 ORDER BY relname`;
  return execFileSync("psql", ["-XAtc", sql, databaseUrl], { encoding: "utf8" }).trim().replaceAll("\n", ", ");
}
