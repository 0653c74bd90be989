import * as vscode from 'vscode';

/**
 * Task text for notifications, quick picks, input boxes and the status bar, which draw `$(name)` as an icon and
 * make `[text](command:…)` a link. An invisible character in the right places keeps both as text.
 */
export function escapeUi(text: string): string {
  return text.replace(/([$\]])\(/g, '$1\u200b(');
}

/** Task text inside Markdown. Every ASCII punctuation mark may be escaped, so all are. */
export function escapeMarkdown(text: string): string {
  return escapeUi(text)
    .replace(/\s+/g, ' ')
    .replace(/[!-/:-@[-`{-~]/g, '\\$&');
}

/** Paragraphs in which task text has been escaped. Theme icons are drawn; HTML and command links are not allowed. */
export function markdown(...paragraphs: readonly (string | false | undefined)[]): vscode.MarkdownString {
  return new vscode.MarkdownString(paragraphs.filter(Boolean).join('\n\n'), true);
}
