// Documents to start from. None has an id, so that each registration is a new Thing.

const CONTEXT = "https://www.w3.org/2022/wot/td/v1.1";

/** @param {string} scheme */
const secured = (scheme) => ({ securityDefinitions: { main: { scheme } }, security: ["main"] });

/** @param {object} document */
const text = (document) => JSON.stringify({ "@context": CONTEXT, ...document }, null, 2);

const temperature = { title: "Temperature", type: "number", unit: "degreeCelsius", readOnly: true, observable: true };

/** By their labels. */
export const TD_TEMPLATES = {
  "Smallest TD": text({ title: "My Thing", ...secured("nosec") }),
  "Lamp by HTTP": text({
    title: "My lamp",
    base: "https://lamp.example/",
    ...secured("basic"),
    properties: { on: { title: "On", type: "boolean", forms: [{ href: "properties/on" }] } },
    actions: { toggle: { title: "Toggle", forms: [{ href: "actions/toggle" }] } },
    events: { overheated: { data: { type: "number" }, forms: [{ href: "events/overheated", subprotocol: "sse" }] } },
  }),
  "Sensor by MQTT": text({
    "@context": [CONTEXT, { mqv: "http://www.example.org/mqtt-binding#" }],
    title: "My sensor",
    ...secured("nosec"),
    properties: {
      temperature: {
        ...temperature,
        forms: [{ href: "mqtt://broker.example", op: "observeproperty", "mqv:filter": "sensor/temperature" }],
      },
    },
  }),
  "Sensor by CoAP, with a position and an expiry": text({
    "@context": [CONTEXT, { geo: "http://www.w3.org/2003/01/geo/wgs84_pos#" }],
    title: "My outdoor sensor",
    "geo:lat": 53.55,
    "geo:long": 9.99,
    registration: { ttl: 3600 },
    base: "coap://sensor.example/",
    ...secured("nosec"),
    properties: {
      temperature: { ...temperature, forms: [{ href: "temperature", op: ["readproperty", "observeproperty"] }] },
    },
  }),
};

export const MODEL_TEMPLATE = text({
  "@type": "tm:ThingModel",
  title: "Thermometer in {{ROOM}}",
  base: "https://{{HOST}}/",
  ...secured("nosec"),
  properties: { temperature: { ...temperature, forms: [{ href: "temperature" }] } },
});
