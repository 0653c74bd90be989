// What the tests of other platforms run on: Wine, and from conda-forge Node and a shell for Windows, and a newer git.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { cache, installOnce } from './cache.mjs';
import { findOnPath, installSystemPackages, run } from './run.mjs';

const PACKAGES = {
  windowsNode: {
    home: 'node-windows-22.22.2',
    program: 'node.exe',
    spec: ['--platform', 'win-64', '--no-deps', 'nodejs=22.22.2'],
  },
  windowsShell: { home: 'msys2-bash-5.2', program: 'Library/usr/bin/sh.exe', spec: ['--platform', 'win-64', 'm2-bash=5.2'] },
  git: { home: 'git-2.56', program: 'bin/git', spec: ['git=2.56'] },
};

/** The program, if it has been installed. */
export function installed(name) {
  const file = path.join(cache, PACKAGES[name].home, 'prefix', PACKAGES[name].program);
  return existsSync(file) ? file : undefined;
}

/** Whatever cannot be installed here is left out, and the tests that need it say so. */
export function installPlatforms() {
  const micromamba = process.platform === 'linux' && process.arch === 'x64' && findOnPath('micromamba');
  if (!micromamba) return;
  if (!findOnPath('wine')) installSystemPackages('wine', 'wine64');
  const env = { ...process.env, MAMBA_ROOT_PREFIX: path.join(cache, 'mamba') };
  for (const { home, spec } of Object.values(PACKAGES))
    installOnce(path.join(cache, home), {}, () =>
      run(
        micromamba,
        ['create', '-y', '-q', '-p', path.join(cache, home, 'prefix'), '-c', 'conda-forge', '--override-channels', ...spec],
        { env },
      ),
    );
}
