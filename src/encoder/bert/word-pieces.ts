import { join } from 'node:path';
import { Tokenizer } from '@huggingface/tokenizers';
import { InputError, messageOf } from '../../records/errors.js';
import { readJson } from '../files/model-files.js';

export interface WordPiece {
  id: number;
  /** Its characters, without the tokenizer's marks of a word's start or continuation. */
  text: string;
  isUnknown: boolean;
}

/** A model's own tokenizer. */
export class WordPieces {
  /** The ids that go before and after a text, such as those of [CLS] and [SEP]. */
  readonly frame: readonly [first: number, last: number];
  private readonly tokenizer: Tokenizer;

  constructor(folder: string) {
    const path = join(folder, 'tokenizer.json');
    const description = readJson(path);
    try {
      this.tokenizer = new Tokenizer(description, {});
    } catch (error) {
      throw new InputError(`${path} does not describe a tokenizer: ${messageOf(error)}`);
    }
    const { ids } = this.tokenizer.encode('');
    if (ids.length !== 2) throw new InputError(`${path} is not a BERT's: it must put one token at each end of a text.`);
    this.frame = [ids[0], ids[1]];
  }

  of(text: string): WordPiece[] {
    const unknownId: number = this.tokenizer.model.unk_token_id;
    return this.tokenizer.tokenize(text).map((token: string): WordPiece => {
      const id = this.tokenizer.token_to_id(token) ?? unknownId;
      return { id, text: token.replace(/^(##(?=.)|▁)/, ''), isUnknown: id === unknownId };
    });
  }
}
