// One line of a policy, colored, with its findings underlined.

import { element } from "./common.js";

const KINDS = {
  comment: /#.*/,
  text: /["“„][^"”]*["”]?/,
  block: /(?<=^\s*)[a-z_]\w*(?=[^:#]*\{)/,
  key: /(?<=(?:^|\{)\s*)[a-z_]\w*(?=[^#"]*:)/,
  figure: /\$?\d[\d,.:-]*(?<!,)(?: *(?!(?:and|or|not)\b)[$¢%°a-z][\w$/]*|\/[\w/]+)?|\$[\w/]*/,
  word: /\b(?:and|or|not|otherwise|yes|no)\b|[a-z_]\w*(?=\()/,
  name: /[a-z_]\w*/,
};
const TOKEN = new RegExp(
  Object.entries(KINDS).map(([kind, pattern]) => `(?<${kind}>${pattern.source})`).join("|"),
  "gi",
);
const LONGEST_COLORED = 2000;

/** Each mark is `[start, end, severity]` within the line. */
export function colored(line, marks) {
  const tokens = [...(line.length > LONGEST_COLORED ? [] : line.matchAll(TOKEN))].map((match) => {
    const kind = Object.keys(KINDS).find((each) => match.groups[each] !== undefined);
    return [match.index, match.index + match[0].length, `is-${kind}`];
  });
  const ranges = [...tokens, ...marks];
  const edges = new Set([0, line.length, ...ranges.flatMap(([start, end]) => [start, end])]);
  const cuts = [...edges].filter((at) => at <= line.length).sort((a, b) => a - b);
  return cuts.slice(1).map((end, n) => {
    const names = ranges.filter(([from, to]) => from <= cuts[n] && end <= to).map((range) => range[2]);
    return element("span", { className: names.join(" ") }, line.slice(cuts[n], end));
  });
}
