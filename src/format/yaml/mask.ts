/*
 * People type things that YAML forbids, or reads otherwise than they meant. Before parsing, the offending characters
 * are swapped for private-use ones. The text keeps its length, so positions found in it hold for the file too.
 */

const BASE = 0xe000;
export const MASKED = /[\ue000-\ue07f]/g;

const hide = (text: string): string =>
  text.replace(/[!"#%&'*,:>?@[\]`{|}-]/g, (character) => String.fromCharCode(BASE + character.charCodeAt(0)));

export function unmask(text: string): string {
  return text.replace(MASKED, (character) => String.fromCharCode(character.charCodeAt(0) - BASE));
}

/** A comment has a space after its `#`. In `Fix issue #12`, what follows is part of the title. */
function hideUpToComment(value: string): string {
  const comment = value.search(/[ \t]#(\s|$)/);
  return comment === -1 ? hide(value) : hide(value.slice(0, comment)) + value.slice(comment);
}

/** What the parser takes without complaint, but not as it was meant: `title: Fix #12`, `title: [WIP]`, and a tab as indentation. */
export function maskMisreadings(yaml: string): string {
  return yaml
    .replace(/^[\t\u00a0]+/gm, (indentation) => ' '.repeat(indentation.length))
    .replace(/^(title:[ \t]+)([^\n]*)/im, (line, key: string, value: string) => {
      const misread = /^\[[^\n]*\]|^[^"'|>&!#][^\n]*[ \t]#\S|^#\S/.test(value);
      return misread ? key + hideUpToComment(value) : line;
    });
}

/** A bracket or quote that is never closed is not among these: that could be a file cut short. */
const NOT_PLAIN = /^[^"'[{|>&!#][^\n]*:(\s|$)|^[`%*]|^- |^\[[^\]\n]*\][ \t]*[^\s#]|^(["'])(?:(?!\2)[^\n\\])*\2[ \t]*[^\s#"']/;

/** What is not valid YAML, but clear enough: `@name`, a colon in a title, tabs for indentation, no-break spaces. */
export function maskMistakes(yaml: string): string {
  return yaml
    .replace(/^[ \t\u00a0]+/gm, (indentation) => ' '.repeat(indentation.length))
    .replace(/^([\w-]+:| *-)\u00a0/gm, '$1 ')
    .replace(/^([\w -]+:[ \t]+)([^\n]+)/gm, (line, key: string, value: string) =>
      NOT_PLAIN.test(value) ? key + hideUpToComment(value) : line,
    )
    .replace(/([:\-[,][ \t]{0,40})@/g, (_whole, before: string) => before + hide('@'));
}

/** In a template, `title: {name} is out` starts with a variable and not with a mapping. */
export function maskVariables(yaml: string): string {
  return yaml.replace(/\{\{[\w-]+\}\}|\{[\w-]+\}/g, hide);
}
