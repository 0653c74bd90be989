import { existsSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { plural } from '../../basics/text';
import { Store } from '../../store/store';
import { errorCode, isFolder } from '../../system/disk/files';
import { holdsPackages } from '../../system/disk/lend';
import { isInside, realPath } from '../../system/disk/paths';
import { walk } from '../../system/disk/walk';
import { listFilesIn } from '../../system/git/workingTree';
import { citationsIn, type Citation } from '../../tasks/proof/citations';

/** A path that starts in one of these is meant to be in the project, whether or not the folder is there. */
const USUAL_FOLDERS =
  /^(src|source|lib|app|tests?|specs?|__tests__|docs?|scripts|packages|internal|pkg|cmd|utils?|helpers|components|services|models|server|client|core)$/;
const LARGEST_COUNTED = 20 * 1024 * 1024;
const MOST_LISTED = 50_000;

/** The project's files. Nothing if they cannot all be listed. */
async function filesOf(store: Store): Promise<string[] | undefined> {
  const layout = store.git;
  if (layout) return (await listFilesIn(layout, 'unignored').catch(() => undefined))?.map((file) => path.join(layout.top, file));
  const files: string[] = [];
  for (const [file] of walk(realPath(store.root), (each) => holdsPackages(each) || path.basename(each) === '.git'))
    if (files.push(file) > MOST_LISTED) return undefined;
  return files;
}

function linesIn(file: string): number {
  const stats = statSync(file);
  if (!stats.isFile() || stats.size > LARGEST_COUNTED) return Infinity;
  return readFileSync(file, 'latin1')
    .replace(/(\r\n?|\n)$/, '')
    .split(/\r\n?|\n/).length;
}

const comparable = (file: string): string => file.replaceAll('\\', '/').normalize().toLowerCase();

/** Evidence may give a path from any folder, and only the part after a space or a bracket can be told from the text around it. */
function endsLike(file: string, cited: string): boolean {
  const [whole, end] = [comparable(file), comparable(cited).replace(/^(\.\.\/)+/, '')];
  return whole.endsWith(end) && !/[\p{L}\p{N}_.-]/u.test(whole.at(-end.length - 1) ?? '');
}

/** Looks up the files that evidence cites. It reads nothing outside the repository. */
export class References {
  private readonly root: string;
  private readonly top: string;
  private listing: Promise<string[] | undefined> | undefined;

  /** `removed` gives the files that the work has deleted, which it may well cite. */
  constructor(
    private readonly store: Store,
    private readonly removed: () => Promise<string[]>,
  ) {
    this.root = realPath(store.root);
    this.top = store.git?.top ?? this.root;
  }

  /** What is wrong with each citation, as the end of a sentence. */
  async faultsIn(evidence: string): Promise<string[]> {
    const faults: string[] = [];
    for (const citation of citationsIn(evidence).slice(0, 20)) {
      // A file that cannot be read is not thereby missing.
      const fault = await this.faultIn(citation).catch((error: unknown) => {
        if (errorCode(error) === undefined) throw error;
      });
      if (fault) faults.push(`cites ${citation.text}, ${fault}`);
    }
    return [...new Set(faults)];
  }

  private async faultIn({ path: cited, line, lastLine = 0 }: Citation): Promise<string | undefined> {
    const isAbsolute = /^(\/|[a-z]:)/i.test(cited);
    const places = [this.root, this.top]
      .map((folder) => path.resolve(folder, cited))
      .map((file) =>
        isAbsolute && isInside(this.store.root, file) ? path.join(this.root, path.relative(this.store.root, file)) : file,
      );
    const inside = places.filter((file) => isInside(this.top, file));
    if (inside.length === 0 || (isAbsolute && !path.isAbsolute(cited)) || /^[~$@]/.test(cited)) return undefined;
    // A range may well end on the empty line that editors show after the last.
    const wanted = Math.max(line ?? 0, lastLine - 1);
    const lengthOf = (file: string): number => (wanted === 0 || !isInside(this.top, realPath(file)) ? Infinity : linesIn(file));
    const exact = inside.filter(existsSync).map(lengthOf);
    if (exact.some((length) => length >= wanted)) return undefined;
    const files = await (this.listing ??= filesOf(this.store));
    if (!files || (await this.removed()).some((file) => endsLike(file, cited))) return undefined;
    const lengths = [...exact, ...files.filter((file) => endsLike(file, cited) && existsSync(file)).map(lengthOf)];
    if (lengths.length > 0)
      return Math.max(...lengths) >= wanted ? undefined : `which has only ${plural(Math.max(...lengths), 'line')}`;
    return isAbsolute || this.isInProject(cited, line) ? 'which does not exist' : undefined;
  }

  /** `lodash/fp.js` may be another project's, and `out/report.html` may have been cleared away. */
  private isInProject(cited: string, line: number | undefined): boolean {
    const [folder = '', ...rest] = cited.split('/');
    if (holdsPackages(folder) || isFolder(path.join(this.root, 'node_modules', folder))) return false;
    return line !== undefined || rest.length === 0 || USUAL_FOLDERS.test(folder) || isFolder(path.join(this.root, folder));
  }
}
