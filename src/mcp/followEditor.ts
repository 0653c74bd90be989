import { isEditorsAgent } from '../setup/agentShell';
import { hasOpenWindow } from '../store/localState/openWindows';
import { Roots } from '../tools/roots';

const LOOK_MS = 1000;

/**
 * VS Code's Copilot harness gets the extension's tools while a window is open, and starts this server too. Returns a
 * function that says whether it has them from a window. `onChange` is called when that changes.
 */
export function followEditor(roots: Roots, onChange: () => void): () => boolean {
  if (!isEditorsAgent()) return () => false;
  const look = (): boolean => roots.stores.some((store) => store.exists() && hasOpenWindow(store.stateFolder));
  let offered = look();
  setInterval(() => {
    if (look() === offered) return;
    offered = !offered;
    onChange();
  }, LOOK_MS).unref();
  return () => offered;
}
