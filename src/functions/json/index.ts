import type { Family } from '../family.ts';
import { EXTRACTING_FUNCTIONS } from './extract.ts';
import { SIMPLE_FUNCTIONS } from './simple.ts';
import { SQL_PATH_FUNCTIONS } from './sql-path.ts';
import { DOCUMENT_FUNCTIONS } from './whole.ts';

export const JSON_LIBRARY: Family = [
  ...EXTRACTING_FUNCTIONS,
  ...SQL_PATH_FUNCTIONS,
  ...DOCUMENT_FUNCTIONS,
  ...SIMPLE_FUNCTIONS,
];
