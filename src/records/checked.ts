import type { z } from 'zod';
import { UsageError } from './errors.js';

/** Settings or arguments as the schema reads them. The error names each fault by its path under `name`. */
export function checked<Schema extends z.ZodType>(schema: Schema, given: unknown, name = 'options'): z.output<Schema> {
  const { data, error } = schema.safeParse(given);
  if (error)
    throw new UsageError(
      error.issues.map(({ path, message }) => `${[name, ...path].join('.')}: ${message}`).join('; '),
    );
  return data;
}
