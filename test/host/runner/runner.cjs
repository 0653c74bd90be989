exports.activate = async () => {
  const { renameSync, writeFileSync } = await import('node:fs');
  const { HOST_SUITE, HOST_RESULTS } = process.env;
  const load = (await import('node:module')).createRequire(__filename);
  const { workspace } = load('vscode');
  if (!workspace.workspaceFolders?.length) await new Promise((resolve) => workspace.onDidChangeWorkspaceFolders(resolve));
  const results = await load(HOST_SUITE)
    .runSuite()
    .catch((error) => [{ title: 'loads', error: error.stack }]);
  writeFileSync(`${HOST_RESULTS}.new`, JSON.stringify(results));
  renameSync(`${HOST_RESULTS}.new`, HOST_RESULTS);
};
