import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { messageOf, UsageError } from '../records/errors.js';
import { commands } from './commands/index.js';

const { version, description } = createRequire(import.meta.url)('../../package.json') as Record<string, string>;

/** Loads only the command that was called, since the others' libraries would slow every start. */
async function buildProgram(called: string | undefined): Promise<Command> {
  const program = new Command('paramine').description(description).version(version).exitOverride();
  program.showHelpAfterError('Add --help for usage and an example.');
  const names = called !== undefined && Object.hasOwn(commands, called) ? [called] : Object.keys(commands);
  for (const name of names) (await commands[name]()).define(program.command(name));
  return program;
}

function exitCodeOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const detail = process.env.PARAMINE_DEBUG && error instanceof Error ? error.stack : messageOf(error);
  process.stderr.write(`paramine: ${detail}\n`);
  return error instanceof UsageError ? 2 : 1;
}

export async function run(): Promise<void> {
  // A reader such as `head` may close the pipe early; that is no failure.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    process.exit(error.code === 'EPIPE' ? 0 : exitCodeOf(error));
  });
  try {
    await (await buildProgram(process.argv[2])).parseAsync();
  } catch (error) {
    process.exitCode = exitCodeOf(error);
  }
}
