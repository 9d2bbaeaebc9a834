const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

async function start() {
  await deactivate();
  // Someone else's folder could hold settings, or on Windows a program with the server's name.
  if (!vscode.workspace.isTrusted) return;
  const [command, ...args] = vscode.workspace.getConfiguration("policylint").get("command");
  client = new LanguageClient("policylint", { command, args }, { documentSelector: [{ language: "fcp" }] });
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(
      `Could not start "${command}". Install policylint with its "editor" extra, ` +
        'or give its full path in the setting "policylint.command".',
    );
  }
}

function activate(context) {
  context.subscriptions.push(
    vscode.workspace.onDidGrantWorkspaceTrust(start),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("policylint") && start()),
  );
  return start();
}

async function deactivate() {
  if (client?.isRunning()) await client.stop();
}

module.exports = { activate, deactivate };
