import type { Task } from '../model/task';

const TEST_FOLDER = /(^|\/)(tests?|specs?|e2e|__(tests|mocks|snapshots)__|testdata|fixtures|cypress|[^/]+\.tests?)\//i;
const TEST_NAME = /(^|[._-])tests?([._-].*)?\.\w+$|[._](spec|cy)\.\w+$|^conftest\.py$/i;
const TEST_CLASS = /[a-z\d](Tests?|Spec|IT)\.\w+$/;

const nameOf = (file: string): string => file.slice(file.lastIndexOf('/') + 1);

export const hasTestName = (file: string): boolean => TEST_NAME.test(nameOf(file)) || TEST_CLASS.test(nameOf(file));

/** By the conventions of the common languages. Fixtures and helpers count too. */
export function isTestFile(file: string): boolean {
  return TEST_FOLDER.test(file) || hasTestName(file);
}

/** Whether the file is part of the check, and not of the work. That includes a script such as `check.js` that a command names. */
export function isPartOfCheck(file: string, commands: readonly string[]): boolean {
  const name = nameOf(file);
  return (
    isTestFile(file) ||
    (/^(check|verify|smoke)\b/i.test(name.replaceAll('_', '-')) && commands.some((each) => each.includes(name)))
  );
}

/** Whether writing tests is the work itself. */
export function isAboutTests({ title, type, labels }: Task): boolean {
  const words = [title, type, ...labels]
    .join(' ')
    .replace(/\btests? (pass|succeed|are green)|\b(with|and|plus) (\w+ )?tests?\b/gi, '');
  return /\b(test(s|ing|es?)?|specs?|cover(age)?|pruebas?)\b|тест|テスト|测试|測試|테스트/i.test(words);
}
