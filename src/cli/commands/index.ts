import type { Command } from 'commander';

/** A command's file gives its description, flags, example and action to the `Command` made for it. */
export interface CommandModule {
  define(command: Command): void;
}

export const commands: Record<string, () => Promise<CommandModule>> = {
  // Mining
  'wiki-dictionary': () => import('./wiki-dictionary.js'),
  // Streaming
  // Results
  eval: () => import('./eval.js'),
};
