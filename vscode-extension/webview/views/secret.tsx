import type { JSX } from "preact";
import type { Play, Quantity, Values } from "../../src/protocol";
import { act } from "../host";
import { choicesOf, integerBits, integerIn, type Choice } from "../model/moves";
import { entry, hiddenQuantities } from "../model/play";

const MOST_MENUS = 16;

/** The menus for a hidden quantity: one of its possible values, or if those are too many, one for each part. */
function menusOf(play: Play, quantity: Quantity): Choice[][] {
  const possible = entry(play.initial.possible, quantity.name);
  if (quantity.choices) {
    const left = quantity.choices.filter(({ value }) => possible?.includes(value) ?? true);
    return [left.map(({ value, bits }) => ({ text: String(value), bits }))];
  }
  if (quantity.kind !== "set") return choicesOf(quantity);
  const bit = (name: string, at: number): Choice => ({ text: `has ${at}`, bits: { [name]: true } });
  return [quantity.bits.map(bit)];
}

/** Lets the user fix hidden values, for which the environment then answers truthfully. */
export function SecretPicker({ play, secret = {} }: { play: Play; secret: Values | undefined }): JSX.Element | null {
  const open = hiddenQuantities(play).filter(({ name }) => entry(play.initial.possible, name)?.length !== 1);
  // What never changes is the likeliest secret.
  const offered = open.sort((a, b) => Number(b.constant) - Number(a.constant)).slice(0, MOST_MENUS);
  if (offered.length === 0) return null;

  function pick(replaced: string[], bits: Values | undefined): void {
    const kept = Object.entries(secret).filter(([bit]) => !replaced.includes(bit));
    const picked = { ...Object.fromEntries(kept), ...bits };
    act(Object.keys(picked).length > 0 ? { type: "pick", secret: picked } : { type: "start", telling: true });
  }

  const menu = (choices: Choice[], key: number): JSX.Element => (
    <select
      key={key}
      value={choices.findIndex(({ bits }) => Object.entries(bits).every(([bit, value]) => secret[bit] === value))}
      onChange={({ currentTarget }) =>
        pick(
          choices.flatMap(({ bits }) => Object.keys(bits)),
          choices[Number(currentTarget.value)]?.bits,
        )
      }
    >
      <option value={-1}>any</option>
      {choices.map(({ text }, at) => (
        <option key={at} value={at}>
          {text}
        </option>
      ))}
    </select>
  );
  const numberField = (quantity: Quantity): JSX.Element => (
    <input
      type="number"
      placeholder="any"
      value={quantity.bits.some((bit) => Object.hasOwn(secret, bit)) ? integerIn(secret, quantity) : ""}
      onChange={({ currentTarget: { value } }) =>
        pick(quantity.bits, value === "" ? undefined : integerBits(quantity, Number(value)))
      }
    />
  );

  return (
    <div class="move secret" role="group" aria-label="Pick a secret">
      <span title="The hidden values in the first step. The controller is not told, and you see how it plays.">
        Pick a secret:
      </span>
      {offered.map((quantity) => (
        <label key={quantity.name} class="field">
          {quantity.label}
          {quantity.kind === "integer" && !quantity.choices ? numberField(quantity) : menusOf(play, quantity).map(menu)}
        </label>
      ))}
    </div>
  );
}
