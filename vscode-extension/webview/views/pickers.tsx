// The controls with which the user puts a move together, one for each value.

import type { JSX } from "preact";
import type { Options, Quantity, Values } from "../../src/protocol";
import { indexOf, type Element, type Group } from "../model/arrays";
import { agrees, choicesOf, integerBits, integerIn, isUsable, type Choice } from "../model/moves";
import { holds } from "../model/play";
import { classes } from "./parts";

/** More values than this go into a menu. */
const MOST_BUTTONS = 6;
const ILLEGAL = "No legal move has this value";

interface Shared {
  move: Values;
  options: Options | undefined;
  onChange: (bits: Values) => void;
}

export function Picker({ group: { label, quantity, elements }, ...shared }: Shared & { group: Group }): JSX.Element {
  if (!elements && quantity.kind === "flag")
    return <Switch quantity={quantity} bit={quantity.bits[0] ?? ""} label={label} text={label} {...shared} />;
  const place = ({ row, column }: Element): Record<string, number> => ({ gridRow: row + 1, gridColumn: column + 1 });
  return (
    <span class="field" role="group" aria-label={label}>
      {label}
      {elements ? (
        <span class="array">
          {elements.map((element) => (
            <span key={element.label} style={place(element)}>
              {element.bit === undefined ? (
                <ValuePicker quantity={element.quantity} mostButtons={0} {...shared} />
              ) : (
                <Switch {...element} bit={element.bit} text={indexOf(element)} {...shared} />
              )}
            </span>
          ))}
        </span>
      ) : (
        <ValuePicker quantity={quantity} mostButtons={MOST_BUTTONS} {...shared} />
      )}
    </span>
  );
}

function Switch(props: Shared & { quantity: Quantity; bit: string; label: string; text: string }): JSX.Element {
  const { quantity, bit, label, text, move, options, onChange } = props;
  const checked = holds(move, bit);
  const [asIs, flipped] = [checked, !checked].map((value) => isUsable(options, quantity, { [bit]: value }));
  const hint = asIs === flipped ? "" : `: every legal move has it ${String(asIs ? checked : !checked)}`;
  return (
    <label class={classes("switch", { illegal: !asIs, forced: asIs === true && !flipped })} title={label + hint}>
      <input type="checkbox" aria-label={label} checked={checked} onChange={() => onChange({ [bit]: !checked })} />
      {text}
    </label>
  );
}

function ValuePicker({
  quantity,
  mostButtons,
  move,
  options,
  onChange,
}: Shared & { quantity: Quantity; mostButtons: number }): JSX.Element {
  const parts = choicesOf(quantity);
  if (parts.length === 0) {
    return (
      <input
        type="number"
        aria-label={quantity.label}
        min={quantity.low}
        max={(quantity.low ?? 0) + quantity.size - 1}
        value={integerIn(move, quantity)}
        onChange={(event) => onChange(integerBits(quantity, event.currentTarget.valueAsNumber))}
      />
    );
  }
  const isIllegal = ({ bits }: Choice): boolean => !isUsable(options, quantity, bits);
  const buttons = (choices: Choice[], label: string): JSX.Element => (
    <span key={label} class="choices" role="group" aria-label={parts.length > 1 ? label : undefined}>
      {choices.map((choice) => (
        <button
          key={choice.text}
          class={classes("choice", { illegal: isIllegal(choice) })}
          title={isIllegal(choice) ? ILLEGAL : undefined}
          aria-pressed={agrees(move, choice.bits)}
          onClick={() => onChange(choice.bits)}
        >
          {choice.text}
        </button>
      ))}
    </span>
  );
  const menu = (choices: Choice[], label: string): JSX.Element => (
    <select
      key={label}
      aria-label={label}
      value={choices.findIndex(({ bits }) => agrees(move, bits))}
      onChange={(event) => onChange(choices[Number(event.currentTarget.value)]?.bits ?? {})}
    >
      {choices.map((choice, at) => (
        <option key={at} value={at}>
          {choice.text}
          {isIllegal(choice) && " ✗"}
        </option>
      ))}
    </select>
  );
  return (
    <>
      {parts.map((choices, at) =>
        (choices.length <= mostButtons ? buttons : menu)(
          choices,
          parts.length > 1 ? `${quantity.label}, place ${at}` : quantity.label,
        ),
      )}
    </>
  );
}
