import * as vscode from 'vscode';
import { capitalise, gist, plural } from '../../basics/text';
import type { MergeSide } from '../../format/merge/merge';
import type { Diagnosis } from '../../operations/doctor/diagnosis';
import { diagnose, makeRepairs, previewRepairs } from '../../operations/doctor/doctor';
import type { FilePreview } from '../../store/writing/preview';
import { isWorthShowing } from '../../tasks/status/findings';
import { escapeUi } from '../escapeUi';
import { offerUndo, tell } from '../feedback';
import type { ReadOnlyTexts } from '../readOnlyTexts';
import type { LiveBacklog } from '../workspace/liveBacklog';
import { chooseBacklog } from './asking/chooseTasks';
import type { Commands } from './command';

const TITLE = 'Backlog Repairs';
const ICONS = { error: 'error', warning: 'warning', note: 'info' };

type Item = vscode.QuickPickItem & { diagnosis?: Diagnosis; repairs?: Diagnosis[] };

/** Shows the diffs for as long as `decide` takes. */
async function whilePreviewing<Result>(
  texts: ReadOnlyTexts,
  previews: readonly FilePreview[],
  decide: () => Thenable<Result>,
): Promise<Result> {
  const diffs = previews.map(({ from, to, before, after }) => {
    const changed = texts.uriOf(to, () => after);
    return [changed, texts.uriOf(from, () => before), changed];
  });
  try {
    await vscode.commands.executeCommand('vscode.changes', TITLE, diffs);
    return await decide();
  } finally {
    await vscode.window.tabGroups.close(
      vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs).filter(({ label }) => label.startsWith(TITLE)),
    );
  }
}

async function repair(texts: ReadOnlyTexts, live: LiveBacklog, diagnoses: Diagnosis[]): Promise<void> {
  const count = plural(diagnoses.length, 'repair');
  const previews = await live.act([], (session) => previewRepairs(session, diagnoses));
  const question =
    diagnoses.length === 1
      ? `${diagnoses[0]?.id ?? diagnoses[0]?.file}: ${diagnoses[0]?.repair?.description}?`
      : `Make these ${count}?`;
  if (
    (await whilePreviewing(texts, previews, () => vscode.window.showWarningMessage(escapeUi(question), 'Repair', 'Cancel'))) !==
    'Repair'
  )
    return;
  await live.act([], (session) => makeRepairs(session, diagnoses));
  offerUndo(live, `Made ${count}.`);
}

function itemsFor(diagnoses: Diagnosis[]): Item[] {
  const repairs = diagnoses.filter((each) => each.repair);
  const section = (label: string, members: Diagnosis[]): Item[] => [
    { label, kind: vscode.QuickPickItemKind.Separator },
    ...members.map((diagnosis) => ({
      label: `$(${ICONS[diagnosis.severity]}) ${escapeUi(diagnosis.id ? `${diagnosis.id}: ${diagnosis.message}` : capitalise(diagnosis.message))}`,
      description: escapeUi(diagnosis.file),
      detail: diagnosis.choices ? 'Pick a side…' : diagnosis.repair && escapeUi(`Repair: ${diagnosis.repair.description}`),
      diagnosis,
      repairs: diagnosis.repair && [diagnosis],
    })),
  ];
  return [
    ...(repairs.length > 1 ? [{ label: `$(wand) Preview all ${repairs.length} repairs`, repairs }] : []),
    ...section(
      'changed on both sides',
      diagnoses.filter((each) => each.choices),
    ),
    ...section('can be repaired', repairs),
    ...section(
      'need you',
      diagnoses.filter((each) => !each.repair && !each.choices),
    ),
  ];
}

async function chooseSide({ id, file, clashes = [] }: Diagnosis): Promise<MergeSide | 'file' | undefined> {
  const take = (side: MergeSide, label: string): vscode.QuickPickItem & { value: MergeSide } => ({
    label,
    detail: escapeUi(clashes.map((clash) => `${capitalise(clash.part)}: ${gist(clash[side], 80) || 'none'}`).join(' · ')),
    value: side,
  });
  const items = [
    take('ours', '$(arrow-left) Take ours (current)'),
    take('theirs', '$(arrow-right) Take theirs (incoming)'),
    { label: '$(go-to-file) Open the file', value: 'file' as const },
  ];
  const options = {
    title: `${id ?? file}: Changed on Both Sides`,
    placeHolder: 'Pick a side. All other changes of both are kept',
  };
  return (await vscode.window.showQuickPick(items, options))?.value;
}

export const doctorCommands: Commands = {
  async doctor(invocation) {
    const live = (await chooseBacklog({ ...invocation, nodes: [] }))?.live;
    if (!live) return;
    const diagnoses = (await diagnose(live.store)).filter(
      (each) => isWorthShowing(each) && (invocation.value ?? each.kind) === each.kind,
    );
    if (diagnoses.length === 0) return tell('The doctor found no problems.');
    const options = {
      title: 'Backlog Doctor',
      placeHolder: 'Pick a repair to preview it, or a problem to open its file',
      matchOnDescription: true,
    };
    const { repairs, diagnosis } = (await vscode.window.showQuickPick(itemsFor(diagnoses), options)) ?? {};
    if (repairs) return repair(invocation.texts, live, repairs);
    const side = diagnosis?.choices ? await chooseSide(diagnosis) : 'file';
    if (side === undefined) return;
    if (diagnosis && side !== 'file')
      return repair(invocation.texts, live, [{ ...diagnosis, repair: diagnosis.choices?.[side] }]);
    const line = (diagnosis?.line ?? 1) - 1;
    if (diagnosis)
      await vscode.commands.executeCommand('vscode.open', live.uriOf(diagnosis.file), {
        selection: new vscode.Range(line, 0, line, 0),
      });
  },
};
