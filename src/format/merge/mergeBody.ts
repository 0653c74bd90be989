import type { TaskContent } from '../../tasks/model/task';
import type { BodySection, Outline } from '../body/outline';
import { outlineOfFile } from '../body/sectionEdit';
import type { Dialect } from '../dialects/dialect';
import { textOf } from '../splices';
import { changedSide, mapVersions, MERGE_SIDES, mergeItems, survivor, TaskMerge, type MergeSide, type Versions } from './merge';
import { mergeCriteria } from './mergeCriteria';
import { mergeComments, mergeEntries } from './mergeEntries';
import { mergeLines } from './mergeLines';
import { mergeYaml } from './mergeYaml';

interface Part {
  section: BodySection;
  /** The heading's line. */
  heading: string;
}

function partsOf(text: string, { sections }: Outline): Part[] {
  return sections.map((section) => ({
    section,
    heading: text.slice(section.headingStart, section.start),
  }));
}

const TRACKED = /^(.*?^```ya?ml[ \t]*\n)(.*?)(^```.*)$/ms;

function mergeTracking(merge: TaskMerge, dialect: Dialect, texts: Versions<string>): string {
  const blocks = mapVersions(texts, (text) => TRACKED.exec(text));
  const around = (index: number): string =>
    mergeLines(
      merge,
      'tracking',
      mapVersions(blocks, (block) => (block ?? blocks.base)?.[index] ?? ''),
    );
  if (MERGE_SIDES.some((side) => texts[side] !== '' && !blocks[side])) return mergeLines(merge, 'tracking', texts);
  const yaml = mergeYaml(
    merge,
    dialect,
    mapVersions(blocks, (block) => block?.[2] ?? ''),
  );
  return yaml && around(1) + yaml + around(3);
}

function mergeSection(
  merge: TaskMerge,
  dialect: Dialect,
  sections: Versions<BodySection | undefined>,
  tasks: Record<MergeSide, TaskContent>,
): string {
  const texts = mapVersions(sections, (section) => textOf(section?.lines));
  const side = changedSide(texts);
  if (side) return texts[side];
  const { name, heading = '' } = sections.ours ?? sections.theirs ?? {};
  if (name === 'activity' || name === 'evidence') return mergeEntries(sections);
  if (name === 'comments') return mergeComments(merge, sections);
  if (name === 'tracking') return mergeTracking(merge, dialect, texts);
  if ((name === 'criteria' || name === 'standards') && merge.hasBase) return mergeCriteria(merge, sections, tasks);
  return mergeLines(merge, name ?? heading, texts, { grows: name === 'notes' || name === 'summary' });
}

/** What follows the front matter, section by section. */
export function mergeBody(
  merge: TaskMerge,
  dialect: Dialect,
  files: Versions<string>,
  tasks: Record<MergeSide, TaskContent>,
): string {
  const outlines = mapVersions(files, outlineOfFile);
  const preamble = mergeLines(
    merge,
    'the opening text',
    mapVersions(outlines, (outline) => textOf(outline.preamble.lines)),
  );
  const sections = mergeItems(
    mapVersions(files, (text, name) => partsOf(text, outlines[name])),
    ({ section }) => section.name ?? `## ${section.heading.toLowerCase()}`,
    (parts) => {
      const content = mergeSection(
        merge,
        dialect,
        mapVersions(parts, (part) => part?.section),
        tasks,
      );
      const part = content === '' ? survivor(parts) : (parts.ours ?? parts.theirs);
      return part && part.heading + (content && `${content}\n`);
    },
  );
  const opening = preamble === '' ? outlines.ours.preamble.lines.slice(0, 1).map(() => '') : [`${preamble}\n`];
  return [...opening, ...sections].join('\n');
}
