/** Why a file cannot be read, or cannot be edited safely. */
export class FormatError extends Error {
  constructor(
    message: string,
    readonly line?: number,
  ) {
    super(message);
    this.name = 'FormatError';
  }
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length;
}

export class MergeConflict extends FormatError {
  constructor(line: number) {
    super('The file has an unresolved merge conflict.', line);
  }
}

/** The file is Markdown of some other kind. */
export class NotATask extends FormatError {
  constructor() {
    super('The file has no id. To make it a task, give it front matter with an "id", or start its name with one.');
  }
}
