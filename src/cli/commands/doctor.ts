import { createTwoFilesPatch } from 'diff';
import { plural } from '../../basics/text';
import { diagnose, type Diagnosis, makeRepairs, previewRepairs } from '../../operations/doctor/doctor';
import type { Store } from '../../store/store';
import type { FilePreview } from '../../store/writing/preview';
import { isWorthShowing } from '../../tasks/status/findings';
import type { Json } from '../../tools/tool';
import type { Context } from '../context';
import { EXIT_CODES } from '../exitCodes';
import { printable, styled } from '../text/terminal';

const COLOURS = { error: 'red', warning: 'yellow', note: 'dim' } as const;

function shape(store: Store, { kind, severity, id, file, line, message, repair }: Diagnosis): Json {
  return { kind, severity, id, path: store.projectPath(file), line, message, repair: repair?.description };
}

function lines(store: Store, diagnoses: readonly Diagnosis[]): string[] {
  return diagnoses.filter(isWorthShowing).map(({ severity, file, line, message, repair }) => {
    const place = `${store.projectPath(file)}${line === undefined ? '' : `:${line}`}`;
    return `${styled(COLOURS[severity], severity)} ${printable(`${place}: ${message}`)}${repair ? `\n  ${styled('dim', `Repair: ${repair.description}`)}` : ''}`;
  });
}

function diffOf(store: Store, { from, to, before, after }: FilePreview): string {
  return createTwoFilesPatch(store.projectPath(from), store.projectPath(to), before, after, undefined, undefined, {
    context: 1,
  }).replace(/^(Index:.*\n)?=+\n/, '');
}

export function addDoctorCommand(cli: Context): void {
  cli.program
    .command('doctor')
    .description('find unreadable files, conflicts, duplicate ids, dangling references, cycles and more')
    .option('--fix', 'make the repairs that are shown, as one change that undo takes back')
    .option('--dry-run', 'show the repairs as a diff, and change nothing')
    .addHelpText('after', '\nExits with 3 while an error remains.')
    .action(({ fix, dryRun }: { fix?: boolean; dryRun?: boolean }) =>
      cli.respond({ readOnly: true }, async (call) => {
        const { store } = call;
        const found = await diagnose(store);
        const repairable = found.filter(({ repair }) => repair);
        const diff = dryRun
          ? (await previewRepairs(call, repairable)).map((preview) => diffOf(store, preview)).join('')
          : undefined;
        const repaired = fix && !dryRun ? repairable : [];
        if (repaired.length > 0) await makeRepairs(call, repaired);
        const remaining = repaired.length > 0 ? await diagnose(store) : found;
        if (remaining.some(({ severity }) => severity === 'error')) process.exitCode = EXIT_CODES.invalid;
        const next = remaining.filter(({ repair }) => repair).length;
        return {
          json: () => ({
            problems: remaining.map((each) => shape(store, each)),
            repaired: repaired.map((each) => shape(store, each)),
            diff,
          }),
          text: () =>
            [
              ...repaired.map(
                ({ file, repair }) =>
                  `${styled('green', 'repaired')} ${printable(`${store.projectPath(file)}: ${repair?.description}`)}`,
              ),
              ...lines(store, remaining),
              diff && `\n${printable(diff.replaceAll('\r', ''))}`,
              repaired.length > 0 && '`dotbacklog undo` takes the repairs back.',
              next > 0 &&
                `\`dotbacklog doctor --fix\` makes ${plural(next, 'repair')}${dryRun ? '' : '; --dry-run shows the diff'}.`,
              remaining.every(({ severity }) => severity === 'note') && 'No problems.',
            ]
              .filter(Boolean)
              .join('\n'),
        };
      }),
    );
}
