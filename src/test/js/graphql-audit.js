// The audits of graphql-http, the reference implementation of GraphQL over HTTP.
import { auditServer } from "graphql-http";

const results = await auditServer({ url: process.argv[2] });
const failed = results.filter(({ status }) => status !== "ok");
for (const { name, reason } of failed) console.log(`${name}: ${reason}`);
console.log(`${results.length - failed.length} of ${results.length}`);
