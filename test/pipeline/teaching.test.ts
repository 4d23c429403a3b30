import { expect, test } from 'vitest';
import { asLines, paramine } from '../support/cli.js';
import { temporaryFolder } from '../support/logs.js';
import { teachingContract, toyNews } from './teaching-contract.js';

teachingContract(temporaryFolder);

test.each([[[]], [['--learn', '--passes', '0']]])(
  'mine %j says when there is too little to learn from',
  async (flags) => {
    const notesOn = async (stories: number): Promise<number> => {
      const input = asLines(toyNews(stories).documents);
      const { stderr } = await paramine(['mine', '-', '--langs', 'es-en', '--workers', '1', ...flags], { input });
      return stderr.match(/too little to learn from/g)?.length ?? 0;
    };
    expect([await notesOn(3), await notesOn(70)]).toEqual([1, 0]);
  },
);
