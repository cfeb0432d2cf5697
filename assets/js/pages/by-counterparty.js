// A slider for each counterparty, for a parameter that a link may also give as one number for all.
import { mapping } from "../controls/sliders.js";

export function build(spec, session) {
  const [{ labels }] = spec.fields;
  const forEach = (value) =>
    typeof value === "number" ? Object.fromEntries(labels.map(([key]) => [key, value])) : value;
  const expanding = new Proxy(session, {
    get(target, member) {
      if (member === "get") return (name) => forEach(target.get(name));
      return typeof target[member] === "function" ? target[member].bind(target) : target[member];
    },
  });
  return mapping(spec, expanding);
}
