// Evaluates the DynamoDB expressions that the venue uses.

const COMPARISONS = {
  "=": (a, b) => a === b,
  "<>": (a, b) => a !== b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

/** An expression that the store does not know is a `TypeError`, which fails the run. */
export function conditionHolds(input, item) {
  const { ConditionExpression: expression, ExpressionAttributeNames: names, ExpressionAttributeValues: values } = input;
  const attribute = (name) => item?.[names?.[name] ?? name];
  const scalar = (value) => (value.N === undefined ? value.S : Number(value.N));
  const holds = (term) => {
    const [, absent, subject] = /^attribute_(not_)?exists\((\S+)\)$/.exec(term) ?? [];
    if (subject) return (attribute(subject) === undefined) === Boolean(absent);
    const [, name, sign, value] = /^([#\w]+) ([<=>]+) (:\w+)$/.exec(term) ?? [];
    if (!name) throw new TypeError(`The simulated store cannot evaluate ${expression}`);
    return attribute(name) !== undefined && COMPARISONS[sign](scalar(attribute(name)), scalar(values[value]));
  };
  return expression === undefined || expression.split(" OR ").some((terms) => terms.split(" AND ").every(holds));
}

/** Tells whether a sort key is within a query's range, and past its start. */
export function rangeOf({ KeyConditionExpression: expression, ExpressionAttributeValues: values, ...input }) {
  const isWithin = {
    "pk = :pk": () => true,
    "pk = :pk AND sk BETWEEN :low AND :high": (sk) => values[":low"].S <= sk && sk <= values[":high"].S,
    "pk = :pk AND begins_with(sk, :prefix)": (sk) => sk.startsWith(values[":prefix"].S),
  }[expression];
  if (!isWithin) throw new TypeError(`The simulated store cannot query ${expression}`);
  const start = input.ExclusiveStartKey?.sk.S;
  return (sk) => isWithin(sk) && (start === undefined || (input.ScanIndexForward ? sk > start : sk < start));
}

export function projectAttributes({ ProjectionExpression: expression, ExpressionAttributeNames: names }, item) {
  if (expression === undefined) return item;
  const wanted = expression.split(", ").map((name) => names[name] ?? name);
  return Object.fromEntries(Object.entries(item).filter(([name]) => wanted.includes(name)));
}
