/** Tasks, notes and graphs never change, so what is worked out from one holds for as long as it is in use. */
export function remembered<Subject extends object, Result extends NonNullable<unknown>>(
  workOut: (subject: Subject) => Result,
): (subject: Subject) => Result {
  const results = new WeakMap<Subject, Result>();
  return (subject) => {
    let result = results.get(subject);
    if (result === undefined) results.set(subject, (result = workOut(subject)));
    return result;
  };
}
