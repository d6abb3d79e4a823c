import { eventSchema } from "../../../lib/core/http/schemas/events.ts";
import { SYSTEMS } from "../../../lib/protocol/systems/index.ts";
import { messagesOf, messageWriter } from "./messages.ts";
import { code, GENERATED, page, wrap } from "./page.ts";

const INTRODUCTION = `# Events

Events report everything that happens in a symbol. Each has \`type\`, \`symbol\`, \`time\` and a gapless \`seq\`:

\`\`\`json
{"type": "limitState", "symbol": "ZVZZT", "seq": 7, "time": "2026-03-02T10:00:00.000000000-05:00", "state": "limitUp"}
\`\`\`

This is the operator's view; [others see less](streams.md). \`?\` marks a field that may be absent. Ignore types and
fields that you do not know, since releases add more. A _piece_ is a part of an order with its own place in the queue,
such as its reserve. The OpenAPI document has the nested fields. ${GENERATED}`;

/** These descriptions say who sees a field, which the page on streams does for all of them. */
const isAboutAudience = (description) => description.startsWith("For the operator");

export function eventsPage() {
  const events = messagesOf(eventSchema, "output", ["type", "symbol", "seq", "time"]);
  const write = messageWriter(isAboutAudience);
  const isOfSystem = ({ type }) => type in SYSTEMS.events;
  const ofSystems = events.filter(isOfSystem).map(({ type }) => code(type));
  return page(
    INTRODUCTION,
    events
      .filter((event) => !isOfSystem(event))
      .map(write)
      .join("\n"),
    wrap(`The [other systems](../rules/editions.md) add ${ofSystems.join(", ")}.`),
  );
}
