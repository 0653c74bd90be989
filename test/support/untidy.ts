// A Backlog.md folder as agents write one: no front matter, ids only in the names, and fields as lines of text.

const EPIC = 'tasks/epics/epic-7-orchard';

export const UNTIDY = {
  'settings.yml': undefined,
  'config.yml': 'project_name: "Orchard"\ndefault_status: "To Do"\nstatuses: ["To Do", "In Progress", "Done"]\n',
  'tasks/task-1 - Mend-the-ladder.md': '---\nid: task-1\ntitle: Mend the ladder\nstatus: To Do\n---\n',
  [`${EPIC}/task-epic-7.1-Plant-the-rows.md`]:
    '# Task Epic 7.1: Plant the rows\n\n**Status**: In Progress (1/2 done)  \n**Priority**: 🔴 **HIGH** - frost is coming\n\n## Goal\n\nApples.\n',
  [`${EPIC}/task-epic-7.1.1-dig-holes.md`]:
    '# Task: Dig holes\n\n**Status:** ✅ Completed\n**Parent:** task-epic-7.1\n\n## Success Criteria\n\n- [x] Twelve holes\n',
  [`${EPIC}/task-epic-7.1.2-stake-the-trees.md`]:
    '# Task 7.1.2: Stake the trees\n\n**Epic**: Epic 7 - Orchard\n**Status**: Not Started\n**Dependencies**: \n- task-epic-7.1.1 (the holes)\n- Needs 2 calm days\n\n## Success Criteria\n\n- [ ] Upright\n- [ ] Tied\n',
  [`${EPIC}/task-epic-7.2-prune.md`]: '# Task Epic 7.2: Prune\n\n## Status\n\nCompleted\n\n## Overview\n\nIn winter.\n',
  [`${EPIC}/SOIL_NOTES.md`]: '# Thoughts on soil\n\n**Status**: Complete\n\nMostly clay.\n',
  'archive/tasks/task-epic-7.0-survey.md': '# Task: Survey\n\n**Status**: Done\n',
};

const STATUSES = ['✅ Completed', 'Not Started', 'In Progress', '**COMPLETED** ✅', 'To Do'];

/** The same, with this many files in all. Some cannot be read, in open work and in finished. */
export function grownUntidy(count) {
  const files = { ...UNTIDY };
  for (let index = 0; Object.keys(files).length < count + 2; index++) {
    const [epic, place] = [10 + Math.floor(index / 25), index % 25];
    const folder = `tasks/epics/epic-${epic}-field`;
    const number = place % 5 === 0 ? `${epic}.${place / 5 + 1}` : `${epic}.${Math.floor(place / 5) + 1}.${place % 5}`;
    if (place === 24) files[`${folder}/SUMMARY_${epic}.md`] = `# Summary of field ${epic}\n`;
    else if (index % 100 === 23) files[`${folder}/task-epic-${number}-broken.md`] = '---\ntitle: [unclosed\n---\n';
    else if (index % 100 === 48) files[`completed/task-${index} - Broken.md`] = '---\ntitle: [unclosed\n---\n';
    else
      files[`${folder}/task-epic-${number}-tend-row-${index}.md`] =
        `# Task Epic ${number}: Tend row ${index}\n\n**Status**: ${STATUSES[(place + epic) % 5]}\n**Priority**: ${['High', 'Medium', 'Low'][index % 3]}\n**Dependencies**: ${place % 5 > 1 ? `${epic}.${Math.floor(place / 5) + 1}.1` : 'None'}\n`;
  }
  return files;
}
