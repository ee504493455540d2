/** Builds a value on first use. Conditions are built so, because linking one may need another. */
export function once<Value>(build: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= build());
}

/** The same for each key. */
export function onceEach<Key, Value>(build: (key: Key) => Value): (key: Key) => Value {
  const values = new Map<Key, Value>();
  return (key) => {
    if (!values.has(key)) values.set(key, build(key));
    return values.get(key) as Value;
  };
}

/** The same for each object, for as long as that lives. */
export function onceFor<Key extends object, Value>(build: (key: Key) => Value): (key: Key) => Value {
  const values = new WeakMap<Key, Value>();
  return (key) => {
    if (!values.has(key)) values.set(key, build(key));
    return values.get(key) as Value;
  };
}
