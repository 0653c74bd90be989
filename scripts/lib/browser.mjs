import { chromium } from 'playwright-core';
import { findOnPath, installSystemPackages, isExecutable, run } from './run.mjs';

function findBrowser() {
  const onPath = ['chromium', 'chromium-browser', 'google-chrome'].map(findOnPath);
  const known = ['/Applications/Google Chrome.app/Contents/MacOS/Google Chrome', chromium.executablePath()];
  return process.env.DOTBACKLOG_BROWSER ?? [...onPath, ...known].find((file) => file && isExecutable(file));
}

/** Uses a Chromium that is already there. Otherwise installs the system's package if it may, or else Playwright's own build. */
export function installBrowser() {
  if (findBrowser()) return;
  if (!installSystemPackages('chromium', 'fonts-liberation', 'iproute2')) run('npx', ['playwright-core', 'install', 'chromium']);
}

export function launchBrowser() {
  return chromium.launch({
    executablePath: findBrowser(),
    args: ['--disable-gpu', '--disable-quic', '--disable-background-networking'],
  });
}
