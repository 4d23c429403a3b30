import type { Command } from 'commander';

/** A command's file gives its description, flags, example and action to the `Command` made for it. */
export interface CommandModule {
  define(command: Command): void;
}

export const commands: Record<string, () => Promise<CommandModule>> = {
  // Mining
  train: () => import('./train.js'),
  mine: () => import('./mine.js'),
  score: () => import('./score.js'),
  'align-words': () => import('./align-words.js'),
  'wiki-dictionary': () => import('./wiki-dictionary.js'),
  // Streaming
  // Results
  export: () => import('./export.js'),
  retract: () => import('./retract.js'),
  eval: () => import('./eval.js'),
};
