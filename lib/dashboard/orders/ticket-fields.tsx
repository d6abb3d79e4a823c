import type { OrderTypeTerms } from "../../client/index.ts";
import type { OrderTypeName, TimeInForce } from "../../engine/commands.ts";
import { CheckField, SelectField, TextField } from "../components/fields.tsx";
import { humanize } from "../format.ts";
import { ATTRIBUTES, offeredAttributes, offeredRoutes, type TicketAttribute } from "./attributes.ts";
import { attributesOf, type OrderForm, priceRequirement, timeInForceOf } from "./order-form.ts";
import { TIME_IN_FORCE_TITLES, TYPE_TITLES } from "./titles.ts";

interface FieldsProps {
  readonly form: OrderForm;
  readonly type: OrderTypeTerms;
  change(change: Partial<OrderForm>): void;
}

const PRICE_HINTS = { required: "", optional: "No limit", none: "Market" };

export function OrderFields({
  form,
  type,
  types,
  change,
}: FieldsProps & { readonly types: readonly OrderTypeTerms[] }) {
  const requirement = priceRequirement(form, type);
  const timeInForce = timeInForceOf(form, type);
  // The selected type stays in the list after its entry hours end, so that the ticket never switches type by itself.
  const offered = types.filter((each) => each.refusal === null || each === type);
  return (
    <>
      <TextField
        label="Quantity"
        format="shares"
        required
        value={form.quantity}
        onChange={(quantity) => change({ quantity })}
      />
      <TextField
        label="Price"
        format="price"
        required={requirement === "required"}
        disabled={requirement === "none"}
        placeholder={PRICE_HINTS[requirement]}
        value={requirement === "none" ? "" : form.price}
        onChange={(price) => change({ price })}
      />
      <SelectField
        label="Type"
        value={type.name}
        onChange={(name) => change({ orderType: name as OrderTypeName, attributes: {} })}
      >
        {offered.map(({ name, rule, refusal }) => (
          <option key={name} value={name} disabled={refusal !== null} title={`Rule ${rule}`}>
            {TYPE_TITLES[name]}
          </option>
        ))}
      </SelectField>
      {timeInForce !== undefined && (
        <SelectField
          label="Time in force"
          value={timeInForce}
          onChange={(name) => change({ timeInForce: name as TimeInForce })}
        >
          {type.timesInForce.map((name) => (
            <option key={name} value={name}>
              {name} · {TIME_IN_FORCE_TITLES[name]}
            </option>
          ))}
        </SelectField>
      )}
      {(timeInForce === "SHEX" || timeInForce === "GTT") && (
        <TextField
          label="Expires at"
          format="time"
          required
          placeholder="15:45"
          value={form.expireAt}
          onChange={(expireAt) => change({ expireAt })}
        />
      )}
    </>
  );
}

function AttributeField({ name, form, type, change }: FieldsProps & { readonly name: TicketAttribute }) {
  const { title, input } = ATTRIBUTES[name];
  const set = (value: string | boolean) => change({ attributes: { ...form.attributes, [name]: value } });
  if (input === "flag") return <CheckField label={title} value={form.attributes[name] === true} onChange={set} />;
  const value = String(form.attributes[name] ?? "");
  if (typeof input === "string") return <TextField label={title} format={input} value={value} onChange={set} />;
  const routes = offeredRoutes(type, form.attributes).map((route) => route.name);
  const choices = name === "peg" ? type.pegs : name === "route" ? routes : input;
  return (
    <SelectField label={title} value={value} onChange={set}>
      <option value="">{name === "onReprice" ? "Default" : "None"}</option>
      {choices.map((choice) => (
        <option key={choice} value={choice}>
          {humanize(choice)}
        </option>
      ))}
    </SelectField>
  );
}

export function AttributeFields(props: FieldsProps) {
  const { form, type, change } = props;
  const count = Object.keys(attributesOf(form, type)).length + (form.clientOrderId ? 1 : 0);
  return (
    <details class="ticket-attributes">
      <summary>Attributes {count > 0 && <span class="badge accent">{count} set</span>}</summary>
      <div class="field-grid">
        <TextField
          label="Order id"
          placeholder="Automatic"
          maxLength={64}
          value={form.clientOrderId}
          onChange={(clientOrderId) => change({ clientOrderId })}
        />
        {offeredAttributes(type, form.attributes).map((name) => (
          <AttributeField key={name} name={name} {...props} />
        ))}
      </div>
    </details>
  );
}
