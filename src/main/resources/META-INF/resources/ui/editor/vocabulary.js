// The terms of TD 1.1, by the kind of object that may have them.

/**
 * A term's value is the kind of object that it holds ("form"), a map of those ("map property"), a list of its usual
 * strings, or what to start its value with ("[]").
 *
 * @typedef {Record<string, string | string[]>} Terms
 */

const TEXT = '""';
const FLAG = "true";
const NUMBER = "0";

/** @type {Terms} */
const DESCRIBED = { "@type": TEXT, title: TEXT, titles: "{}", description: TEXT, descriptions: "{}" };

/** @type {(value: string, names: string) => Terms} */
const all = (value, names) => Object.fromEntries(names.split(" ").map((name) => [name, value]));

/** @type {Terms} */
const SCHEMA = {
  ...DESCRIBED,
  type: ["boolean", "integer", "number", "string", "object", "array", "null"],
  ...all(TEXT, "unit format pattern contentEncoding contentMediaType const default"),
  ...all(NUMBER, "minimum maximum exclusiveMinimum exclusiveMaximum multipleOf minLength maxLength minItems maxItems"),
  ...all(FLAG, "readOnly writeOnly"),
  ...all("[]", "enum required"),
  properties: "map schema",
  items: "schema",
  oneOf: "list schema",
};

/** @type {(kind: string) => Terms} */
const affordance = (kind) => ({ ...DESCRIBED, forms: `list ${kind}Form`, uriVariables: "map schema" });

const MEDIA_TYPES = ["application/json", "text/plain", "application/cbor", "application/octet-stream"];

/** @type {(operations: string) => Terms} */
const form = (operations) => ({
  ...all(TEXT, "href contentCoding"),
  ...all("[]", "security scopes"),
  op: operations.split(" "),
  contentType: MEDIA_TYPES,
  subprotocol: ["longpoll", "sse", "websub"],
  "htv:methodName": ["GET", "PUT", "POST", "PATCH", "DELETE"],
  response: "response",
  additionalResponses: "list response",
});

/** @type {Record<string, Terms>} */
export const VOCABULARY = {
  thing: {
    "@context": ["https://www.w3.org/2022/wot/td/v1.1"],
    ...DESCRIBED,
    ...all(TEXT, "id base support created modified profile"),
    version: "version",
    registration: "registration",
    securityDefinitions: "map scheme",
    security: "[]",
    properties: "map property",
    actions: "map action",
    events: "map event",
    forms: "list thingForm",
    links: "list link",
    schemaDefinitions: "map schema",
    uriVariables: "map schema",
  },
  schema: SCHEMA,
  property: { ...SCHEMA, ...affordance("property"), observable: FLAG },
  action: { ...affordance("action"), ...all("schema", "input output"), ...all(FLAG, "safe idempotent synchronous") },
  event: { ...affordance("event"), ...all("schema", "data dataResponse subscription cancellation") },
  propertyForm: form("readproperty writeproperty observeproperty unobserveproperty"),
  actionForm: form("invokeaction queryaction cancelaction"),
  eventForm: form("subscribeevent unsubscribeevent"),
  thingForm: form(
    "readallproperties writeallproperties readmultipleproperties writemultipleproperties observeallproperties " +
      "unobserveallproperties queryallactions subscribeallevents unsubscribeallevents",
  ),
  response: { contentType: MEDIA_TYPES, success: FLAG, schema: TEXT },
  link: {
    ...all(TEXT, "href type anchor sizes hreflang"),
    rel: [
      "type",
      "item",
      "collection",
      "controlledBy",
      "service-doc",
      "icon",
      "alternate",
      "manifest",
      "tm:extends",
      "tm:submodel",
    ],
  },
  scheme: {
    scheme: ["nosec", "basic", "digest", "bearer", "apikey", "oauth2", "psk", "combo", "auto"],
    in: ["header", "query", "body", "cookie", "uri", "auto"],
    flow: ["code", "client"],
    qop: ["auth", "auth-int"],
    ...all(TEXT, "description proxy name authorization token refresh alg format identity"),
    ...all("[]", "scopes oneOf allOf"),
  },
  version: all(TEXT, "instance model"),
  registration: { ttl: NUMBER, expires: TEXT },
};
