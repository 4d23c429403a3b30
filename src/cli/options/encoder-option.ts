import type { Command } from 'commander';

export interface EncoderFlags {
  encoder?: string;
}

export function addEncoderOption(command: Command): Command {
  return command.option(
    '--encoder <name-or-folder>',
    'verify pairs with a multilingual BERT from the Hugging Face hub or a folder, such as sentence-transformers/LaBSE',
  );
}
