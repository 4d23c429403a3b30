import type { Command } from 'commander';

/** A command's file gives its description, flags, example and action to the `Command` made for it. */
export interface CommandModule {
  define(command: Command): void;
}

export const commands: Record<string, () => Promise<CommandModule>> = {
  // Mining
  train: () => import('./train.js'),
  mine: () => import('./mine.js'),
  read: () => import('./read.js'),
  filter: () => import('./filter.js'),
  align: () => import('./align.js'),
  score: () => import('./score.js'),
  'align-words': () => import('./align-words.js'),
  'wiki-dictionary': () => import('./wiki-dictionary.js'),
  // Streaming
  run: () => import('./run.js'),
  status: () => import('./status.js'),
  ingest: () => import('./ingest.js'),
  remine: () => import('./remine.js'),
  tail: () => import('./tail.js'),
  topics: () => import('./topics.js'),
  'dead-letters': () => import('./dead-letters.js'),
  models: () => import('./models.js'),
  // Results
  export: () => import('./export.js'),
  glossary: () => import('./glossary.js'),
  retract: () => import('./retract.js'),
  review: () => import('./review.js'),
  eval: () => import('./eval.js'),
};
