// The table of inputs. A new row takes the first free name, where a plain table would repeat the last.
import { grid } from "../controls/grid.js";

/** A list of records, whatever a link may have put in its place. */
export function records(session, name) {
  const value = session.get(name);
  return Array.isArray(value) ? value.filter((record) => record?.constructor === Object) : [];
}

export function build({ fields, data: standard }, session) {
  const read = () =>
    records(session, "inputs").map((input) => ({ ...standard.find(({ name }) => name === input.name), ...input }));

  function set({ inputs }) {
    const before = read();
    const isCopy = inputs.length === before.length + 1 && inputs.at(-1).name === before.at(-1)?.name;
    const free = standard.find(({ name }) => !before.some((input) => input.name === name));
    session.set({ inputs: isCopy && free ? [...before, free] : inputs });
  }

  const own = { get: read, set, isChanged: (name) => session.isChanged(name), reset: (names) => session.reset(names) };
  return grid({ fields, row: "input" }, Object.assign(Object.create(session), own));
}
